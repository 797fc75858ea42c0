package io.scopecast.core.cell;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.grid.Cell;
import io.scopecast.core.grid.CellGrid;
import io.scopecast.core.log.ChangeLog;
import io.scopecast.core.log.Tile;
import io.scopecast.core.log.Version;
import io.scopecast.core.protocol.DataApi;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.report.ChangeList;
import io.scopecast.core.report.Invalidation;
import io.scopecast.core.report.ReportScheme;
import io.scopecast.core.report.ReportWindow;
import io.scopecast.core.report.Reporting;
import io.scopecast.core.schedule.Downlinks;
import io.scopecast.core.scope.Location;
import io.scopecast.core.time.EventLoop;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends each cell's reports to its subscribers. It runs on the service's loop. */
final class Broadcaster {
  /** A cell that has subscribers. No other cell takes up anything. */
  private record ActiveCell(Cell cell, long focus, Set<Subscriber> subscribers) {}

  private final CellGrid grid;
  private final EventLoop loop;
  private final CellSettings settings;
  private final Reporting reporting;
  private final Locator locator;
  private final Downlinks downlinks;
  private final Map<Integer, ActiveCell> cells = new LinkedHashMap<>();
  private final Map<Integer, Set<Subscriber>> waitingByCell = new LinkedHashMap<>();
  private final Deque<Long> marks = new ArrayDeque<>();
  private final AtomicInteger subscriberCount = new AtomicInteger();
  private final LongAdder skippedReports = new LongAdder();
  private volatile int cellCount;
  private @Nullable KnownLog known;
  private @Nullable ScopecastException closedFor;
  private long reportedVouch = EventLoop.NEVER;

  Broadcaster(
      CellGrid grid,
      DataApi dataServer,
      EventLoop loop,
      CellSettings settings,
      Downlinks downlinks) {
    this.grid = grid;
    this.loop = loop;
    this.settings = settings;
    this.reporting = settings.reports().reporting();
    this.downlinks = downlinks;
    this.locator =
        new Locator(grid, dataServer, loop, settings.patienceNanos(), this::welcomeWaiting);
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
    if (!tryWelcome(subscriber)) {
      waitingByCell.computeIfAbsent(subscriber.cell, cell -> new LinkedHashSet<>()).add(subscriber);
    }
  }

  void remove(Subscriber subscriber) {
    ActiveCell cell = cells.get(subscriber.cell);
    int left = removeWaiting(subscriber.cell, subscriber::equals);
    subscriberCount.addAndGet(
        -left - (cell != null && cell.subscribers().remove(subscriber) ? 1 : 0));
    if (cell != null && cell.subscribers().isEmpty()) {
      cells.remove(subscriber.cell);
      cellCount = cells.size();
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
        marks.clear();
        marks.add(log.head());
      }
    }
    known = next;
    locator.onLog(next);
    List.copyOf(waitingByCell.keySet()).forEach(this::welcomeWaiting);
  }

  /** Sends one report to every subscriber that is keeping up. */
  void broadcast() {
    long now = loop.nanoTime();
    end(
        waiting().filter(s -> now - s.arrivedAt > settings.patienceNanos()).toList(),
        requireNonNullElse(locator.lastFailure(), CellHost.dataServerLost()));
    // With no news and nothing to vouch for, silence tells clients to look elsewhere.
    if (known == null
        || (known.vouchedAtNanos() == reportedVouch && known.log().head() == marks.getLast())) {
      return;
    }
    ReportWindow window = window(known);
    LongFunction<Invalidation> periodic = reporting.periodic(window);
    for (ActiveCell cell : cells.values()) {
      broadcast(
          cell, window, new Notice.Report(periodic.apply(cell.focus()), known.vouchedAtNanos()));
    }
    reportedVouch = known.vouchedAtNanos();
    marks.add(known.log().head());
    if (marks.size() > ReportScheme.WINDOW_REPORTS) {
      marks.removeFirst();
    }
  }

  void close(ScopecastException reason) {
    closedFor = reason;
    end(welcomed(), reason);
    end(waiting().toList(), reason);
  }

  private void broadcast(ActiveCell cell, ReportWindow window, Notice.Report report) {
    downlinks.onNotice(cell.cell().id(), report);
    long now = loop.nanoTime();
Location location = null; for (Subscriber subscriber : cell.subscribers()) {
      if (!subscriber.sink.isReady()) {
        skippedReports.increment();
        continue;
      }
      if (isDue(subscriber, window.log().head(), now)) {
if (subscriber.revision >= report.invalidation().from()) {
  subscriber.sink.send(report);
} else {
  Invalidation missed = reporting.catchUp(window, subscriber.revision, cell.focus());
  sendToOne(subscriber, new Notice.Report(missed, report.vouchedAtNanos()));
}
subscriber.revision = window.log().head();
subscriber.reportedAt = now;
}
      if (subscriber.wantsScopeNumbers) {
        location = location != null ? location : locator.find(subscriber.cell);
        if (location != null && !Objects.equals(location, subscriber.location)) {
          subscriber.location = location;
          sendToOne(subscriber, new Notice.Renumbered(location));
        }
      }
    }
  }

  /** Half an interval of leeway keeps a tick that comes a little early or late from mattering. */
private boolean isDue(Subscriber subscriber, long head, long now) {
  long interval = settings.reportInterval().toNanos();
  return subscriber.revision != head || subscriber.quietNanos == interval || now - subscriber.reportedAt + interval / 2 >= subscriber.quietNanos;
}

private void welcomeWaiting(int cell) {
    removeWaiting(cell, this::tryWelcome);
  }

  /** Returns how many of the cell's waiting subscribers passed the test, and so left. */
  private int removeWaiting(int cell, Predicate<Subscriber> test) {
    Set<Subscriber> waiting = waitingByCell.get(cell);
    if (waiting == null) {
      return 0;
    }
    int before = waiting.size();
    waiting.removeIf(test);
    if (waiting.isEmpty()) {
      waitingByCell.remove(cell);
    }
    return before - waiting.size();
  }

  private Stream<Subscriber> waiting() {
    return waitingByCell.values().stream().flatMap(Set::stream);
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
    ActiveCell cell = cells.computeIfAbsent(subscriber.cell, this::activate);
    cellCount = cells.size();
    cell.subscribers().add(subscriber);
    subscriber.revision = log.head();
subscriber.reportedAt = loop.nanoTime();
    subscriber.location = location;
    Invalidation missed =
        continues ? missedSince(since.revision(), known, cell) : new Invalidation.Reset(log.head());
    sendToOne(
        subscriber,
        new Notice.Welcome(
            cell.cell(),
            location,
            log.lineage().epoch(),
            subscriber.arrivedAt,
            settings.reportInterval().toNanos(), subscriber.quietNanos, new Notice.Report(missed, known.vouchedAtNanos())));
    return true;
  }

  private Invalidation missedSince(long since, KnownLog now, ActiveCell cell) {
    return since == now.log().head()
        ? new ChangeList(since, since, List.of())
        : reporting.catchUp(window(now), since, cell.focus());
  }

  private void sendToOne(Subscriber subscriber, Notice notice) {
    downlinks.onNotice(subscriber.cell, notice);
    subscriber.sink.send(notice);
  }

  private ReportWindow window(KnownLog now) {
    return new ReportWindow(now.log(), List.copyOf(marks), settings.reportBytes());
  }

  private ActiveCell activate(int number) {
    return new ActiveCell(
        grid.cell(number), Tile.focus(grid.space(), grid.center(number)), new LinkedHashSet<>());
  }

  private List<Subscriber> welcomed() {
    return cells.values().stream().flatMap(cell -> cell.subscribers().stream()).toList();
  }

  private void end(List<Subscriber> subscribers, ScopecastException reason) {
    for (Subscriber subscriber : subscribers) {
      remove(subscriber);
      subscriber.sink.fail(reason);
    }
  }
}
