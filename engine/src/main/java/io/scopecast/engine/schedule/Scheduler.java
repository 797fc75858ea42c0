package io.scopecast.engine.schedule;

import java.util.Locale;
import java.util.function.BooleanSupplier;

/**
 * Which queries a busy cell favours: the schemes of Zheng, Lee and Lee, "On Semantic Caching and
 * Query Scheduling for Mobile Nearest-Neighbor Search", section 5.
 */
public enum Scheduler {
  /** None: first come, first served. */
  NAIVE(false, false),
  /** Those that were already asked in another cell. */
  PRIORITY(true, false),
  /** Those of clients that are about to leave the cell. */
  INTELLIGENT(false, true),
  /** Both kinds. */
  HYBRID(true, true);

  private final boolean favoursArrivals;
  private final boolean favoursDepartures;

  Scheduler(boolean favoursArrivals, boolean favoursDepartures) {
    this.favoursArrivals = favoursArrivals;
    this.favoursDepartures = favoursDepartures;
  }

  boolean favours(boolean handedOff, BooleanSupplier leavesSoon) {
    return (favoursArrivals && handedOff) || (favoursDepartures && leavesSoon.getAsBoolean());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
