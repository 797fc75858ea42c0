package io.scopecast.client.internal;

import io.scopecast.core.internal.time.EventLoop;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How old an answer may be, and what follows from that for checks and reports.
 *
 * @param boundNanos zero unless the mode is bounded
 */
public record StalenessBound(Mode mode, long boundNanos) {
  public static final StalenessBound STRICT = new StalenessBound(Mode.STRICT, 0);
  public static final StalenessBound OFFLINE = new StalenessBound(Mode.OFFLINE, 0);
  public static final StalenessBound DEFAULT =
      new StalenessBound(Mode.BOUNDED, Duration.ofSeconds(5).toNanos());

  /** What a bound leaves for a report to be made and to arrive. */
  public static final long SLACK_NANOS = Duration.ofSeconds(1).toNanos();

  private static final long MAX_SPARE_NANOS = Duration.ofSeconds(10).toNanos();

  public enum Mode {
    STRICT,
    BOUNDED,
    OFFLINE
  }

  /** How fresh an online client keeps the answers that are asked for with this bound. */
  public StalenessBound upkeep(StalenessBound usual) {
    if (mode != Mode.OFFLINE) {
      return this;
    }
    return usual.mode == Mode.BOUNDED ? usual : DEFAULT;
  }

  /** Whichever of the two needs reports more often. */
  public StalenessBound tighter(@Nullable StalenessBound other) {
    return other != null && other.boundNanos < boundNanos ? other : this;
  }

  /** The time since which the cache must have been vouched for, in a call made {@code now}. */
  public long threshold(long now) {
    return mode == Mode.OFFLINE ? EventLoop.NEVER : now - boundNanos;
  }

  /** How seldom reports may come for the cache to go on answering at once. */
  public long quietNanos() {
    return Math.max(0, boundNanos - SLACK_NANOS - spareNanos());
  }

  /**
   * The part of a loose bound that clocks may drift by, so that they are synchronized less often.
   */
  public long spareNanos() {
    return Math.min(MAX_SPARE_NANOS, Math.max(0, boundNanos - DEFAULT.boundNanos) / 10);
  }
}
