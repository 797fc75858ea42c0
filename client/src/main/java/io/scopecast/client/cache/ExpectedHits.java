package io.scopecast.client.cache;

/** The default policy: it keeps what promises the most hits for its bytes. */
final class ExpectedHits implements EvictionPolicy {
  private static final double AREA_EXPONENT = 0.7;

  @Override
  public double value(CachedAnswer answer) {
    double width = Math.sqrt(answer.area()) + Double.MIN_NORMAL;
    return (1 + answer.accessCount())
        * Math.pow(answer.area(), AREA_EXPONENT)
        / (1 + answer.distanceToScope() / width)
        / answer.bytes();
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
