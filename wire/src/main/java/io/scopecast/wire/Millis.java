package io.scopecast.wire;

/** Times go over the wire in milliseconds, rounded the way that makes data look older. */
public final class Millis {
  private static final long NANOS = 1_000_000;

  private Millis() {}

  public static long down(long nanos) {
    return Math.floorDiv(nanos, NANOS);
  }

  public static long up(long nanos) {
    return -Math.floorDiv(-nanos, NANOS);
  }

  public static long toNanos(long millis) {
    return millis * NANOS;
  }
}
