package io.scopecast.client.cache;

/** FAR, of Ren and Dunham (2000), section 4.3: first what lies behind, and the farthest first. */
final class FurthestAway implements EvictionPolicy {
  @Override
  public double value(CachedAnswer answer) {
    return answer.isAhead() ? 1 / (1 + answer.distance()) : -answer.distance();
  }
}
