package io.scopecast.engine.cell;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.schedule.Downlinks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Welcomes subscribers, and has each {@link SubscriberGroup} send them reports. It runs on the
 * service's loop.
 */
final class Broadcaster {
  private static final int SUBSCRIBERS_PER_GROUP = 250;
  private static final int SUBSCRIBERS_IN_A_ROW = 50;

  /** A power of two. */
  private static final int MAX_GROUPS = 32;

  private final CellGrid grid;
  private final EventLoop loop;
  private final CellSettings settings;

  private final Locator locator;
  private final List<SubscriberGroup> groups = new ArrayList<>();
  private final Map<Integer, ActiveCell> cells = new LinkedHashMap<>();
  private final WelcomeQueue arrivals;

  private final AtomicInteger subscriberCount = new AtomicInteger();
  private final LongAdder skippedReports = new LongAdder();
  private SubscriberGroup filling;
  private long joined;
  private volatile int cellCount;
  private @Nullable KnownLog known;
  private @Nullable ScopecastException closedFor;

  Broadcaster(
      CellGrid grid,
      DataApi dataServer,
      EventLoop loop,
      CellSettings settings,
      Downlinks downlinks,
      ViewsInUse views) {
    this.grid = grid;
    this.loop = loop;
    this.settings = settings;

    this.arrivals = new WelcomeQueue(loop, this::tryWelcome);
    this.locator = new Locator(grid, dataServer, loop, settings.patienceNanos(), arrivals::retry);
    groups.add(
        new SubscriberGroup(
            new SubscriberGroup.Shared(loop, settings, downlinks, locator, views, skippedReports)));
    filling = groups.get(0);
  }

  int subscriberCount() {
    return subscriberCount.get();
  }

  int cellCount() {
    return cellCount;
  }

  long skippedReports() {
    return skippedReports.sum();
  }

  void add(Subscriber subscriber) {
    if (closedFor != null) {
      subscriber.sink.fail(closedFor);
      return;
    }
    if (subscriberCount.get() >= CellHost.MAX_SUBSCRIBERS) {
      subscriber.sink.fail(
          new ScopecastException(
              ScopecastException.Code.RESOURCE_EXHAUSTED,
              "the cell service is full, with " + CellHost.MAX_SUBSCRIBERS + " subscribers"));
      return;
    }
    subscriberCount.incrementAndGet();
    arrivals.add(subscriber);
  }

  void remove(Subscriber subscriber) {
    if (arrivals.remove(subscriber)) {
      subscriberCount.decrementAndGet();
    }
    SubscriberGroup group = subscriber.group;
    if (group != null) {
      ActiveCell cell = requireNonNull(cells.get(subscriber.cell));
      group.remove(cell, subscriber);
      subscriber.group = null;
      subscriberCount.decrementAndGet();
      if (--cell.subscribers == 0) {
        cells.remove(subscriber.cell);
        cellCount = cells.size();
      }
    }
  }

  void onLog(KnownLog next) {
    ChangeLog log = next.log();
    if (known == null || known.log().lineage().epoch() != log.lineage().epoch()) {
      // Subscribing again sorts out who can keep a cache in the new epoch.
      end(
          welcomed(),
          new ScopecastException(ScopecastException.Code.ABORTED, "the epoch has changed"));
      if (known == null || !log.continues(known.log().version())) {
        groups.forEach(group -> group.startAt(log.head()));
      }
    }
    known = next;
    locator.onLog(next);
    arrivals.retryAll();
  }

  /** Starts an interval's reports. */
  void broadcast() {
    long now = loop.nanoTime();
    end(
        arrivals.waiting().filter(s -> now - s.arrivedAt > settings.patienceNanos()).toList(),
        requireNonNullElse(locator.lastFailure(), CellHost.dataServerLost()));
    broadcast(groups.get(0));
    for (int i = 1; i < groups.size(); i++) {
      SubscriberGroup group = groups.get(i);
      // At a half, a quarter, three quarters and so on, so that any number are spread out.
      double phase = Integer.toUnsignedLong(Integer.reverse(i)) / 0x1p32;
      loop.schedule((long) (phase * settings.reportInterval().toNanos()), () -> broadcast(group));
    }
  }

  void close(ScopecastException reason) {
    closedFor = reason;
    end(welcomed(), reason);
    end(arrivals.all(), reason);
  }

  private void broadcast(SubscriberGroup group) {
    if (known != null) {
      group.broadcast(known);
    }
  }

  /**
   * Those that arrive together often share a connection, and their reports can then share a packet.
   */
  private SubscriberGroup groupWithRoom() {
    if (joined++ % SUBSCRIBERS_IN_A_ROW == 0) {
      filling = emptiestGroup();
    }
    return filling;
  }

  /**
   * A limited downlink is one channel that all in a cell hear, so there it takes just one group.
   */
  private SubscriberGroup emptiestGroup() {
    SubscriberGroup emptiest =
        Collections.min(groups, Comparator.comparingInt(SubscriberGroup::size));
    if (emptiest.size() < SUBSCRIBERS_PER_GROUP
        || groups.size() == MAX_GROUPS
        || settings.downlink().bytesPerSecond() > 0) {
      return emptiest;
    }
    groups.add(emptiest.another());
    return groups.get(groups.size() - 1);
  }

  /**
   * Welcomes a subscriber, unless its version is unknown here and this service may be the one that
   * is behind. Only a log that was current after the subscriber arrived can rule that out.
   */
  private boolean tryWelcome(Subscriber subscriber) {
    if (known == null) {
      return false;
    }
    ChangeLog log = known.log();
    Version since = requireNonNullElse(subscriber.since, log.version());
    boolean continues = log.continues(since);
    LocationReport location =
        subscriber.wantsScopeNumbers ? locator.find(subscriber.cell) : grid.locate(subscriber.cell);
    if (location == null || (!continues && known.vouchedAtNanos() < subscriber.arrivedAt)) {
      return false;
    }
    ActiveCell cell =
        cells.computeIfAbsent(subscriber.cell, number -> new ActiveCell(grid, number));
    cellCount = cells.size();
    cell.subscribers++;
    SubscriberGroup group = groupWithRoom();
    group.add(cell, subscriber);
    subscriber.group = group;
    subscriber.onReport(log.head(), loop.nanoTime());
    location = known.limit(location, subscriber.readable);
    subscriber.location = subscriber.wantsScopeNumbers ? location : null;
    subscriber.since = null;
    Invalidation missed =
        continues
            ? group.missedSince(since.revision(), known, cell, subscriber)
            : new Invalidation.Reset(log.head());
    group.sendToOne(
        subscriber,
        new Notice.Welcome(
            grid.cell(cell.number),
            location,
            log.lineage().epoch(),
            subscriber.arrivedAt,
            settings.reportInterval().toNanos(),
            subscriber.quietNanos,
            subscriber.interest != null,
            subscriber.interest != null && !settings.needsHandoffs(),
            new Notice.Report(missed, known.vouchedAtNanos())));
    return true;
  }

  private List<Subscriber> welcomed() {
    return groups.stream().flatMap(SubscriberGroup::subscribers).toList();
  }

  private void end(List<Subscriber> subscribers, ScopecastException reason) {
    for (Subscriber subscriber : subscribers) {
      remove(subscriber);
      subscriber.sink.fail(reason);
    }
  }
}
