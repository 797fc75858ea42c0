package io.scopecast.core.internal.time;

import java.time.Duration;
import java.util.function.LongSupplier;

/** Pauses that grow with each failure and are fully jittered, so that a crowd spreads out. */
public final class Backoff {
  private static final long FIRST_NANOS = Duration.ofMillis(250).toNanos();
  private static final int MAX_DOUBLINGS = 4;

  private final LongSupplier random;
  private int doublings;

  public Backoff(LongSupplier random) {
    this.random = random;
  }

  /** Up to 250 ms at first, and never more than 4 s. */
  public long nextNanos() {
    long ceiling = FIRST_NANOS << doublings;
    doublings = Math.min(MAX_DOUBLINGS, doublings + 1);
    return 1 + (random.getAsLong() >>> 1) % ceiling;
  }

  public void reset() {
    doublings = 0;
  }
}
