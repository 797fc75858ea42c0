package io.scopecast.client.cache;

/** The default policy: it keeps what promises the most hits for its bytes. */
final class ExpectedHits implements EvictionPolicy {
  // An answer is hit when its query is asked while the client is in its scope. The first is told by
  // the query's long-run count, which is far steadier than a rate that ages with every access.
  //
  // A client on a journey may never come back, so the scopes that it is in outrank all others,
  // however small they are. For the others, the chance has three parts. In the long run the client
  // is in a scope in proportion to its area. In the short run it is likelier to enter one that is
  // near, which falls off with the square of the distance as for a random walk. And it often steps
  // back over a border that it has only just crossed.

  /** A little below 1, since the short-run chance grows more slowly than the area. */
  private static final double AREA_EXPONENT = 0.9;

  /** What a far scope is worth beside the one that the client is in. */
  private static final double LONG_RUN_SHARE = 0.15;

  /** How much likelier the client is to return to the scope that it has just left. */
  private static final double STEP_BACK = 50;

  /** Stands in for the accesses of a query that has none on record. */
  private static final double PRIOR_COUNT = 0.5;

  @Override
  public double value(CachedAnswer answer) {
    double asksPerByte = (PRIOR_COUNT + answer.accessCount()) / answer.bytes();
    double distance = answer.distanceToScope();
    return distance == 0 ? asksPerByte : -1 / (asksPerByte * presence(answer, distance));
  }

  private static double presence(CachedAnswer answer, double distance) {
    double widthsAway = 1 + distance / (Math.sqrt(answer.area()) + Double.MIN_NORMAL);
    double idle = 1.0 + answer.idleUses();
    return StrictMath.pow(answer.area(), AREA_EXPONENT)
        * (LONG_RUN_SHARE + 1 / (widthsAway * widthsAway) + STEP_BACK / (idle * idle));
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
