package io.scopecast.core.internal.time;

import java.time.Duration;

/**
 * Relates a peer's monotonic clock to ours by one round trip: the peer's clock showed {@code
 * remoteNanos} no earlier than ours showed {@code localNanos}, when we sent the request.
 */
public record ClockSync(long localNanos, long remoteNanos) {
  /** After this long the allowance for drift comes to 0.3 s, and a new sync is due. */
  public static final long LIFETIME_NANOS = Duration.ofMinutes(10).toNanos();

  /** Two clocks are taken to differ in rate by at most 1 in 2,000. */
  private static final long DRIFT_DIVISOR = 2_000;

  /** How long a sync lasts for one who can allow this much more for drift. */
  public static long lifetimeNanos(long spareNanos) {
    return LIFETIME_NANOS + spareNanos * DRIFT_DIVISOR;
  }

  /** The earliest that our clock can have shown when the peer's showed {@code remote}. */
  public long earliestLocal(long remote) {
    if (remote == EventLoop.NEVER) {
      return EventLoop.NEVER;
    }
    long elapsed = remote - remoteNanos;
    return localNanos + elapsed - Math.abs(elapsed) / DRIFT_DIVISOR;
  }
}
