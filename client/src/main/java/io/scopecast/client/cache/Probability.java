package io.scopecast.client.cache;

/** P_I and P_V of Zheng, Xu and Lee (2002), section 7: the access probability alone. */
record Probability(EvictionPolicy.Statistics statistics) implements EvictionPolicy {
  @Override
  public double value(CachedAnswer answer) {
    return answer.accessRate();
  }
}
