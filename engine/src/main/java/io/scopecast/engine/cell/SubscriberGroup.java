package io.scopecast.engine.cell;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.engine.protocol.LayerSet;
import io.scopecast.engine.report.ChangeIndex;
import io.scopecast.engine.report.ReportScheme;
import io.scopecast.engine.report.ReportWindow;
import io.scopecast.engine.report.Reporting;
import io.scopecast.engine.schedule.Downlinks;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Subscribers that get their reports at the same moment of each interval. Many subscribers are
 * split into groups, so that the last one's report is not old by the time it is sent. It runs on
 * the service's loop.
 */
final class SubscriberGroup {
  /** What all of a service's groups share. */
  record Shared(
      EventLoop loop,
      CellSettings settings,
      Downlinks downlinks,
      Locator locator,
      ViewsInUse views,
      LongAdder skippedReports) {}

  /**
   * Subscribers that share their reports. Those without an interest hear of all that they may read.
   */
  private record Audience(ActiveCell cell, @Nullable Interest interest, LayerSet readable) {
    Audience(ActiveCell cell, Subscriber subscriber) {
      this(cell, subscriber.interest, subscriber.readable);
    }

    boolean hearsEverything() {
      return interest == null && readable.isAll();
    }
  }

  private final Shared shared;
  private final Reporting reporting;
  private final Map<Audience, Set<Subscriber>> audiences = new LinkedHashMap<>();
  private final Deque<Long> marks = new ArrayDeque<>();
  private long reportedVouch = EventLoop.NEVER;
  private int size;

  /** Subscribers that get the same changes get the same instance, which is then encoded once. */
  private Notice.@Nullable Report lastReport;

  SubscriberGroup(Shared shared) {
    this.shared = shared;
    this.reporting = shared.settings().reports().reporting();
  }

  /** An empty group whose reports reach as far back as this one's. */
  SubscriberGroup another() {
    SubscriberGroup group = new SubscriberGroup(shared);
    group.marks.addAll(marks);
    return group;
  }

  int size() {
    return size;
  }

  Stream<Subscriber> subscribers() {
    return audiences.values().stream().flatMap(Set::stream);
  }

  void add(ActiveCell cell, Subscriber subscriber) {
    // Most audiences have one subscriber, and a set that can grow takes six times the heap.
    audiences.merge(new Audience(cell, subscriber), Set.of(subscriber), SubscriberGroup::joined);
    size++;
  }

  void remove(ActiveCell cell, Subscriber subscriber) {
    Audience audience = new Audience(cell, subscriber);
    Set<Subscriber> subscribers = requireNonNull(audiences.get(audience));
    if (subscribers.size() == 1) {
      audiences.remove(audience);
    } else {
      subscribers.remove(subscriber);
    }
    size--;
  }

  private static Set<Subscriber> joined(Set<Subscriber> present, Set<Subscriber> newcomer) {
    Set<Subscriber> all = present.size() == 1 ? new LinkedHashSet<>(present) : present;
    all.addAll(newcomer);
    return all;
  }

  /** Forgets the earlier reports, whose revisions the log does not continue. */
  void startAt(long revision) {
    marks.clear();
    marks.add(revision);
  }

  /** What changed after a revision, for a subscriber that is new or has missed a report. */
  Invalidation missedSince(long since, KnownLog known, ActiveCell cell, Subscriber subscriber) {
    ChangeIndex index = known.seenBy(subscriber.readable).index();
    Interest interest = subscriber.interest;
    long head = index.log().head();
    if (interest != null) {
      shared.views().note(interest);
      return index.within(interest, since, head, cell.focus, shared.settings().reportBytes());
    }
    if (!subscriber.readable.isAll()) {
      return index.everywhere(since, head, cell.focus, shared.settings().reportBytes());
    }
    return since == head
        ? ChangeList.empty(since, since)
        : reporting.catchUp(window(index), since, cell.focus);
  }

  /** Sends one report to every subscriber that is due one and is keeping up. */
  void broadcast(KnownLog known) {
    // With no news and nothing to vouch for, silence tells clients to look elsewhere.
    if (known.vouchedAtNanos() == reportedVouch && known.log().head() == marks.getLast()) {
      return;
    }
    LongFunction<Invalidation> periodic = reporting.periodic(window(known.index()));
    audiences.forEach(
        (audience, subscribers) -> {
          ActiveCell cell = audience.cell();
          if (audience.hearsEverything()) {
            broadcast(cell, subscribers, known, report(periodic.apply(cell.focus), known));
          } else {
            narrowcast(audience, subscribers, known);
          }
          renumber(subscribers, known);
        });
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
      ActiveCell cell, Set<Subscriber> subscribers, KnownLog known, Notice.Report report) {
    shared.downlinks().onNotice(cell.number, report);
    long head = known.log().head();
    long now = shared.loop().nanoTime();
    for (Subscriber subscriber : subscribers) {
      if ((subscriber.revision != head || isDue(subscriber, now)) && isReading(subscriber)) {
        if (subscriber.revision >= report.invalidation().from()) {
          subscriber.sink.send(report);
        } else {
          sendToOne(
              subscriber, report(missedSince(subscriber.revision, known, cell, subscriber), known));
        }
        subscriber.onReport(head, now);
      }
    }
  }

  /** Changes that are not urgent wait for the report that the subscriber's bound needs anyway. */
  private void narrowcast(Audience audience, Set<Subscriber> subscribers, KnownLog known) {
    long now = shared.loop().nanoTime();
    long reportedSince = -1;
    Notice.Report report = null;
    for (Subscriber subscriber : subscribers) {
      long since = subscriber.revision;
      if ((isDue(subscriber, now) || hasUrgentNews(audience, known, since))
          && isReading(subscriber)) {
        if (report == null || since != reportedSince) {
          report = report(missedSince(since, known, audience.cell(), subscriber), known);
          reportedSince = since;
        }
        sendToOne(subscriber, report);
        subscriber.onReport(known.log().head(), now);
      }
    }
  }

  private static boolean hasUrgentNews(Audience audience, KnownLog known, long since) {
    ChangeIndex index = known.seenBy(audience.readable()).index();
    return audience.interest() == null
        ? index.hasNews(since)
        : index.hasUrgentNews(audience.interest(), since);
  }

  private void renumber(Set<Subscriber> subscribers, KnownLog known) {
    for (Subscriber subscriber : subscribers) {
      if (subscriber.wantsScopeNumbers && subscriber.sink.isReady()) {
        LocationReport found = shared.locator().find(subscriber.cell);
        LocationReport location = found == null ? null : known.limit(found, subscriber.readable);
        if (location != null && !location.equals(subscriber.location)) {
          subscriber.location = location;
          sendToOne(subscriber, new Notice.Renumbered(location));
        }
      }
    }
  }

  private Notice.Report report(Invalidation changes, KnownLog known) {
    Notice.Report report = new Notice.Report(changes, known.vouchedAtNanos());
    if (lastReport == null || !lastReport.equals(report)) {
      lastReport = report;
    }
    return lastReport;
  }

  private boolean isReading(Subscriber subscriber) {
    boolean reading = subscriber.sink.isReady();
    if (!reading) {
      shared.skippedReports().increment();
    }
    return reading;
  }

  /** Half an interval of leeway keeps a tick that comes a little early or late from mattering. */
  private boolean isDue(Subscriber subscriber, long now) {
    long interval = shared.settings().reportInterval().toNanos();
    return subscriber.quietNanos == interval
        || now - subscriber.reportedAt + interval / 2 >= subscriber.quietNanos;
  }

  private ReportWindow window(ChangeIndex index) {
    return new ReportWindow(index, List.copyOf(marks), shared.settings().reportBytes());
  }
}
