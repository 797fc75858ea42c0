package io.scopecast.client.cache;

/** PA, PAID-U and PAID-D of Zheng, Xu and Lee (2002), equations 2 and 3. */
record ProbabilityArea(boolean byDistance, boolean byDirection) implements EvictionPolicy {
  /** The paper's δ, the longest distance there is: half way round the Earth. */
  private static final double BEHIND = 2e7;

  @Override
  public double value(CachedAnswer answer) {
    double value = answer.accessRate() * answer.area();
    if (!byDistance || value == 0) {
      return value;
    }
    // On a corner of the scope this is infinite, which rightly keeps the answer.
    return value / answer.distance() / (byDirection && !answer.isAhead() ? BEHIND : 1);
  }

  @Override
  public Statistics statistics() {
    return Statistics.PER_QUERY;
  }
}
