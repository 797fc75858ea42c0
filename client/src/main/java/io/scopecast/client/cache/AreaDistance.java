package io.scopecast.client.cache;

/** Area, Dist and AID of Zheng, Lee and Lee (2004), section 4.3. */
record AreaDistance(boolean byArea, boolean byDistance) implements EvictionPolicy {
  @Override
  public double value(CachedAnswer answer) {
    return (byArea ? answer.area() : 1)
        / (byDistance ? answer.distanceToCenter() + Double.MIN_NORMAL : 1);
  }
}
