package io.scopecast.client.cache;

/** LRU and MRU. */
record Recency(EvictionPolicy.Candidates candidates) implements EvictionPolicy {
  @Override
  public double value(CachedAnswer answer) {
    // There is only ever one candidate.
    return 0;
  }

  @Override
  public int parametersPerAnswer() {
    return 1;
  }
}
