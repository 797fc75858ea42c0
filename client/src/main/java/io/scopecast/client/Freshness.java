package io.scopecast.client;

import io.scopecast.client.internal.StalenessBound;
import java.time.Duration;

/** How old an answer may be. */
public final class Freshness {
  /**
   * The answer includes every write that was acknowledged before the call. A cached answer waits
   * for the next report to confirm it, as in the papers.
   */
  public static final Freshness STRICT = new Freshness(StalenessBound.STRICT);

  /** A cached answer is given at once, however old; {@link Answer#age} tells. */
  public static final Freshness OFFLINE = new Freshness(StalenessBound.OFFLINE);

  final StalenessBound bound;

  Freshness(StalenessBound bound) {
    this.bound = bound;
  }

  /**
   * The answer includes every write that was acknowledged {@code maxStaleness} before the call. The
   * cache answers at once if it was vouched for since then; otherwise the server is asked first.
   */
  public static Freshness bounded(Duration maxStaleness) {
    if (maxStaleness.isNegative() || maxStaleness.toDays() > 3_650) {
      throw new IllegalArgumentException("maxStaleness must be from zero to ten years");
    }
    return new Freshness(new StalenessBound(StalenessBound.Mode.BOUNDED, maxStaleness.toNanos()));
  }

  @Override
  public String toString() {
    return bound.mode() == StalenessBound.Mode.BOUNDED
        ? "bounded by " + Duration.ofNanos(bound.boundNanos())
        : bound.mode().name();
  }
}
