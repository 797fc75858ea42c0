package io.scopecast.core.cell;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.grid.CellGrid;
import io.scopecast.core.log.ChangeLog;
import io.scopecast.core.protocol.DataApi;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.report.Invalidation;
import io.scopecast.core.schedule.Downlinks;
import io.scopecast.core.scope.Location;
import io.scopecast.core.time.EventLoop;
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
 * Welcomes subscribers, and has each {@link Shift} send them reports. It runs on the service's
 * loop.
 */
final class Broadcaster {
  private static final int SUBSCRIBERS_PER_SHIFT = 250;

  /** A power of two. */
  private static final int MAX_SHIFTS = 32;

  private final CellGrid grid;
  private final EventLoop loop;
  private final CellSettings settings;

  private final Locator locator;
  private final List<Shift> shifts = new ArrayList<>();
  private final Map<Integer, ActiveCell> cells = new LinkedHashMap<>();
  private final Lobby lobby;

  private final AtomicInteger subscriberCount = new AtomicInteger();
  private final LongAdder skippedReports = new LongAdder();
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

    this.lobby = new Lobby(loop, this::tryWelcome);
    this.locator = new Locator(grid, dataServer, loop, settings.patienceNanos(), lobby::retry);
    shifts.add(
        new Shift(new Shift.Shared(loop, settings, downlinks, locator, views, skippedReports)));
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
    lobby.add(subscriber);
  }

  void remove(Subscriber subscriber) {
    if (lobby.remove(subscriber)) {
      subscriberCount.decrementAndGet();
    }
    Shift shift = subscriber.shift;
    if (shift != null) {
      ActiveCell cell = requireNonNull(cells.get(subscriber.cell));
      shift.remove(cell, subscriber);
      subscriber.shift = null;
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
        shifts.forEach(shift -> shift.startAt(log.head()));
      }
    }
    known = next;
    locator.onLog(next);
    lobby.retryAll();
  }

  /** Starts an interval's reports. */
  void broadcast() {
    long now = loop.nanoTime();
    end(
        lobby.waiting().filter(s -> now - s.arrivedAt > settings.patienceNanos()).toList(),
        requireNonNullElse(locator.lastFailure(), CellHost.dataServerLost()));
    broadcast(shifts.get(0));
    for (int i = 1; i < shifts.size(); i++) {
      Shift shift = shifts.get(i);
      // At a half, a quarter, three quarters and so on, so that any number are spread out.
      double phase = Integer.toUnsignedLong(Integer.reverse(i)) / 0x1p32;
      loop.schedule((long) (phase * settings.reportInterval().toNanos()), () -> broadcast(shift));
    }
  }

  void close(ScopecastException reason) {
    closedFor = reason;
    end(welcomed(), reason);
    end(lobby.all(), reason);
  }

  private void broadcast(Shift shift) {
    if (known != null) {
      shift.broadcast(known);
    }
  }

  /**
   * A limited downlink is one channel that all in a cell hear, so there it takes just one shift.
   */
  private Shift shiftWithRoom() {
    Shift emptiest = Collections.min(shifts, Comparator.comparingInt(Shift::size));
    if (emptiest.size() < SUBSCRIBERS_PER_SHIFT
        || shifts.size() == MAX_SHIFTS
        || settings.downlink().bytesPerSecond() > 0) {
      return emptiest;
    }
    shifts.add(emptiest.another());
    return shifts.get(shifts.size() - 1);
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
    Location location =
        subscriber.wantsScopeNumbers ? locator.find(subscriber.cell) : grid.locate(subscriber.cell);
    if (location == null || (!continues && known.vouchedAtNanos() < subscriber.arrivedAt)) {
      return false;
    }
    ActiveCell cell =
        cells.computeIfAbsent(subscriber.cell, number -> new ActiveCell(grid, number));
    cellCount = cells.size();
    cell.subscribers++;
    Shift shift = shiftWithRoom();
    shift.add(cell, subscriber);
    subscriber.shift = shift;
    subscriber.onReport(log.head(), loop.nanoTime());
    subscriber.location = location;
    Invalidation missed =
        continues
            ? shift.missedSince(since.revision(), known.index(), cell, subscriber.interest)
            : new Invalidation.Reset(log.head());
    shift.sendToOne(
        subscriber,
        new Notice.Welcome(
            cell.cell,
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
    return shifts.stream().flatMap(Shift::subscribers).toList();
  }

  private void end(List<Subscriber> subscribers, ScopecastException reason) {
    for (Subscriber subscriber : subscribers) {
      remove(subscriber);
      subscriber.sink.fail(reason);
    }
  }
}
