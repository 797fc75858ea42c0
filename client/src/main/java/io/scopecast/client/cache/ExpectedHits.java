package io.scopecast.client.cache;

/** The default policy: it keeps what promises the most hits for its bytes. */
final class ExpectedHits implements EvictionPolicy {
  // An answer is hit when its query is asked while the client is in its scope. The first is told by
  // the query's long-run count, which is far steadier than a rate that ages with every access. The
  // second has two parts. In the long run the client is in a scope in proportion to its area; in
  // the short run it is much likelier to be in one that is near, and that falls off with the square
  // of the distance, as it does for a random walk.

  /** A little below 1, since the short-run chance grows more slowly than the area. */
  private static final double AREA_EXPONENT = 0.9;

  /** What a far scope is worth beside the one that the client is in. */
  private static final double LONG_RUN_SHARE = 0.15;

  /** Stands in for the accesses of a query that has none on record. */
  private static final double PRIOR_COUNT = 0.5;

  @Override
  public double value(CachedAnswer answer) {
    double widthsAway =
        1 + answer.distanceToScope() / (Math.sqrt(answer.area()) + Double.MIN_NORMAL);
    double presence =
        StrictMath.pow(answer.area(), AREA_EXPONENT)
            * (LONG_RUN_SHARE + 1 / (widthsAway * widthsAway));
    return (PRIOR_COUNT + answer.accessCount()) * presence / answer.bytes();
  }

  @Override
  public Candidates candidates() {
    return Candidates.SAMPLE;
  }

  @Override
  public Statistics statistics() {
    return Statistics.PER_QUERY;
  }
}
