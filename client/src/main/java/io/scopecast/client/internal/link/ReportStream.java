package io.scopecast.client.internal.link;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.internal.LockedLoop;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.ClockSync;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One subscription. It converts the times in reports to the client's clock, and notices when the
 * service has stalled. Its methods and callbacks run under the client's lock.
 */
final class ReportStream {
  /** How late a report may be, at the least, before the service is taken to have stalled. */
  private static final long LATENESS_NANOS = Duration.ofSeconds(2).toNanos();

  /** Hears of all that happens to a subscription. */
  interface Observer {
    /** A welcome or a report vouches at {@link #vouchedAt}. */
    void onNotice(Notice notice);

    void onFailure(ScopecastException cause);

    /** The service has vouched for nothing for too long. */
    void onStall(ScopecastException cause);

    /** The clocks may have drifted apart, and only a new subscription can synchronise them. */
    void onExpiry();
  }

  final Subscription request;

  private final Setup setup;
  private final LockedLoop loop;
  private final StalenessBound pace;
  private final Observer observer;
  private final long openedAt;

  private Cancellable call = Cancellable.NOTHING;
  private Cancellable timer = Cancellable.NOTHING;
  private Notice.@Nullable Welcome welcome;
  private long intervalNanos;
  private long patienceNanos;

  /** How much longer than an interval it may be silent, or seem so. */
  private long leewayNanos;

  /** When it last vouched for anything, or else when it was opened. */
  private long usefulAt;

  /** {@code intervalNanos} is the time between reports as far as that is known, or zero. */
  ReportStream(
      Setup setup,
      LockedLoop loop,
      Subscription request,
      StalenessBound pace,
      long intervalNanos,
      Observer observer) {
    this.setup = setup;
    this.loop = loop;
    this.request = request;
    this.pace = pace;
    this.intervalNanos = intervalNanos;
    this.observer = observer;
    this.openedAt = loop.nanoTime();
  }

  /** The silence before it counts, or a client would wait twice for a stalled service. */
  void open(Link link, long silenceNanos) {
    // A welcome is due at once, however seldom reports are.
    patienceNanos = usualPatience();
    long silentNanos = Math.min(silenceNanos, patienceNanos * 3 / 4);
    usefulAt = openedAt - silentNanos;
    timer = loop.schedule(patienceNanos - silentNanos, this::supervise);
    call =
        loop.<Notice>call(
            sink -> link.service().subscribe(request, sink), this::onNotice, observer::onFailure);
  }

  void cancel() {
    call.cancel();
    timer.cancel();
  }

  boolean isWelcomed() {
    return welcome != null;
  }

  /** The changes that its reports name; null for all. */
  @Nullable Interest interest() {
    return requireNonNull(welcome).keepsToInterest() ? request.interest() : null;
  }

  /** The service has answered a query, so its welcome gets the whole of the usual time. */
  void forgiveEarlierSilence() {
    usefulAt = Math.max(usefulAt, openedAt);
  }

  /** How long a report has been overdue. */
  long silenceNanos() {
    return Math.max(0, loop.nanoTime() - usefulAt - leewayNanos);
  }

  /** Whether a stalled service could pass for a quiet one for longer than a call can wait. */
  boolean isSlowToNotice() {
    return leewayNanos > 0 && patienceNanos > setup.timeoutNanos() / 2;
  }

  /** The latest time on the client's clock at which the report's revision was surely the last. */
  long vouchedAt(Notice.Report report) {
    ClockSync sync = new ClockSync(openedAt, requireNonNull(welcome).clockNanos());
    return Math.min(loop.nanoTime(), sync.earliestLocal(report.vouchedAtNanos()));
  }

  private void onNotice(Notice notice) {
    if (notice instanceof Notice.Welcome first) {
      welcome = first;
      intervalNanos = first.intervalNanos();
      leewayNanos = Math.max(0, first.quietNanos() - intervalNanos) + pace.spareNanos();
      long longestGap = intervalNanos + leewayNanos + Math.max(LATENESS_NANOS, 2 * intervalNanos);
      patienceNanos = leewayNanos == 0 ? usualPatience() : Math.max(usualPatience(), longestGap);
      usefulAt = Math.max(usefulAt, vouchedAt(first.report()));
    } else if (notice instanceof Notice.Report report) {
      usefulAt = Math.max(usefulAt, vouchedAt(report));
    }
    observer.onNotice(notice);
  }

  private long usualPatience() {
    return Math.max(setup.timeoutNanos() / 2, 3 * intervalNanos);
  }

  private void supervise() {
    long now = loop.nanoTime();
    if (now - usefulAt >= patienceNanos) {
      observer.onStall(
          new ScopecastException(
              ScopecastException.Code.UNAVAILABLE, "the cell service has sent no fresh report"));
    } else if (now - openedAt >= ClockSync.lifetimeNanos(pace.spareNanos())) {
      observer.onExpiry();
    } else {
      timer = loop.schedule(usefulAt + patienceNanos - now, this::supervise);
    }
  }
}
