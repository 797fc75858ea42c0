package io.scopecast.client;

import io.scopecast.core.time.EventLoop;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** How old an answer may be. */
public final class Freshness {
  /**
   * The answer includes every write that was acknowledged before the call. A cached answer waits
   * for the next report to confirm it, as in the papers.
   */
  public static final Freshness STRICT = new Freshness(Mode.STRICT, 0);

  /** A cached answer is given at once, however old; {@link Answer#age} tells. */
  public static final Freshness OFFLINE = new Freshness(Mode.OFFLINE, 0);

  private static final Duration DEFAULT_BOUND = Duration.ofSeconds(5);

  static final Freshness DEFAULT = bounded(DEFAULT_BOUND);

  private static final long MAX_SPARE_NANOS = Duration.ofSeconds(10).toNanos();

  /** What a bound leaves for a report to be made and to arrive. */
  static final long SLACK_NANOS = Duration.ofSeconds(1).toNanos();

  enum Mode {
    STRICT,
    BOUNDED,
    OFFLINE
  }

  private final Mode mode;
  private final long maxStalenessNanos;

  private Freshness(Mode mode, long maxStalenessNanos) {
    this.mode = mode;
    this.maxStalenessNanos = maxStalenessNanos;
  }

  /**
   * The answer includes every write that was acknowledged {@code maxStaleness} before the call. The
   * cache answers at once if it was vouched for since then; otherwise the server is asked first.
   */
  public static Freshness bounded(Duration maxStaleness) {
    if (maxStaleness.isNegative() || maxStaleness.toDays() > 3_650) {
      throw new IllegalArgumentException("maxStaleness must be from zero to ten years");
    }
    return new Freshness(Mode.BOUNDED, maxStaleness.toNanos());
  }

  Mode mode() {
    return mode;
  }

  /** Zero unless it is bounded. */
  long boundNanos() {
    return maxStalenessNanos;
  }

  /** How fresh an online client keeps the answers that are asked for with this freshness. */
  Freshness upkeep(Freshness usual) {
    if (mode != Mode.OFFLINE) {
      return this;
    }
    return usual.mode == Mode.BOUNDED ? usual : DEFAULT;
  }

  /** Whichever of the two needs reports more often. */
  Freshness tighter(@Nullable Freshness other) {
    return other != null && other.maxStalenessNanos < maxStalenessNanos ? other : this;
  }

  /** The time since which the cache must have been vouched for, in a call made {@code now}. */
  long threshold(long now) {
    return mode == Mode.OFFLINE ? EventLoop.NEVER : now - maxStalenessNanos;
  }

  /** How seldom reports may come for the cache to go on answering at once. */
  long quietNanos() {
    return Math.max(0, maxStalenessNanos - SLACK_NANOS - spareNanos());
  }

  /** The part of a loose bound that clocks may drift by, so that they need tying less often. */
  long spareNanos() {
    return Math.min(MAX_SPARE_NANOS, Math.max(0, maxStalenessNanos - DEFAULT_BOUND.toNanos()) / 10);
  }

  @Override
  public String toString() {
    return mode == Mode.BOUNDED ? "bounded by " + Duration.ofNanos(maxStalenessNanos) : mode.name();
  }
}
