package io.scopecast.core.cell;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.log.ChangeLog;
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
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * Subscribers that get their reports at the same moment of each interval. Many subscribers are
 * split into shifts, so that the last one's report is not old by the time it is sent. It runs on
 * the service's loop.
 */
final class Shift {
  /** What all of a service's shifts share. */
  record Shared(
      EventLoop loop,
      CellSettings settings,
      Downlinks downlinks,
      Locator locator,
      LongAdder skippedReports) {}

  private final Shared shared;
  private final Reporting reporting;
  private final Map<ActiveCell, Set<Subscriber>> byCell = new LinkedHashMap<>();
  private final Deque<Long> marks = new ArrayDeque<>();
  private long reportedVouch = EventLoop.NEVER;
  private int size;

  Shift(Shared shared) {
    this.shared = shared;
    this.reporting = shared.settings().reports().reporting();
  }

  /** An empty shift whose reports reach as far back as this one's. */
  Shift another() {
    Shift shift = new Shift(shared);
    shift.marks.addAll(marks);
    return shift;
  }

  int size() {
    return size;
  }

  Stream<Subscriber> subscribers() {
    return byCell.values().stream().flatMap(Set::stream);
  }

  void add(ActiveCell cell, Subscriber subscriber) {
    byCell.computeIfAbsent(cell, key -> new LinkedHashSet<>()).add(subscriber);
    size++;
  }

  void remove(ActiveCell cell, Subscriber subscriber) {
    Set<Subscriber> subscribers = requireNonNull(byCell.get(cell));
    subscribers.remove(subscriber);
    size--;
    if (subscribers.isEmpty()) {
      byCell.remove(cell);
    }
  }

  /** Forgets the earlier reports, whose revisions the log does not continue. */
  void startAt(long revision) {
    marks.clear();
    marks.add(revision);
  }

  /** What changed after a revision, for a subscriber that is new or has missed a report. */
  Invalidation missedSince(long since, ChangeLog log, ActiveCell cell) {
    return since == log.head()
        ? new ChangeList(since, since, List.of())
        : reporting.catchUp(window(log), since, cell.focus);
  }

  /** Sends one report to every subscriber that is due one and is keeping up. */
  void broadcast(KnownLog known) {
    // With no news and nothing to vouch for, silence tells clients to look elsewhere.
    if (known.vouchedAtNanos() == reportedVouch && known.log().head() == marks.getLast()) {
      return;
    }
    LongFunction<Invalidation> periodic = reporting.periodic(window(known.log()));
    Notice.Report report = null;
    for (Map.Entry<ActiveCell, Set<Subscriber>> each : byCell.entrySet()) {
      Invalidation changes = periodic.apply(each.getKey().focus);
      // Cells that get the same changes get the same instance, which is then encoded once.
      if (report == null || !report.invalidation().equals(changes)) {
        report = new Notice.Report(changes, known.vouchedAtNanos());
      }
      broadcast(each.getKey(), each.getValue(), known.log(), report);
    }
    reportedVouch = known.vouchedAtNanos();
    marks.add(known.log().head());
    if (marks.size() > ReportScheme.WINDOW_REPORTS) {
      marks.removeFirst();
    }
  }

  void sendToOne(Subscriber subscriber, Notice notice) {
    shared.downlinks().onNotice(subscriber.cell, notice);
    subscriber.sink.send(notice);
  }

  private void broadcast(
      ActiveCell cell, Set<Subscriber> subscribers, ChangeLog log, Notice.Report report) {
    shared.downlinks().onNotice(cell.cell.id(), report);
    long now = shared.loop().nanoTime();
    Location location = null;
    for (Subscriber subscriber : subscribers) {
      if (!subscriber.sink.isReady()) {
        shared.skippedReports().increment();
        continue;
      }
      if (isDue(subscriber, log.head(), now)) {
        if (subscriber.revision >= report.invalidation().from()) {
          subscriber.sink.send(report);
        } else {
          sendToOne(
              subscriber,
              new Notice.Report(
                  missedSince(subscriber.revision, log, cell), report.vouchedAtNanos()));
        }
        subscriber.revision = log.head();
        subscriber.reportedAt = now;
      }
      if (subscriber.wantsScopeNumbers) {
        location = location != null ? location : shared.locator().find(subscriber.cell);
        if (location != null && !Objects.equals(location, subscriber.location)) {
          subscriber.location = location;
          sendToOne(subscriber, new Notice.Renumbered(location));
        }
      }
    }
  }

  /** Half an interval of leeway keeps a tick that comes a little early or late from mattering. */
  private boolean isDue(Subscriber subscriber, long head, long now) {
    long interval = shared.settings().reportInterval().toNanos();
    return subscriber.revision != head
        || subscriber.quietNanos == interval
        || now - subscriber.reportedAt + interval / 2 >= subscriber.quietNanos;
  }

  private ReportWindow window(ChangeLog log) {
    return new ReportWindow(log, List.copyOf(marks), shared.settings().reportBytes());
  }
}
