package io.scopecast.client.cache;

/**
 * Decides what a full cache gives up. Only {@link #value} has to be written: {@code answer ->
 * answer.area()} is a policy. It runs under the client's lock, and must not call the client.
 */
public interface EvictionPolicy {
  /** Which answers are weighed for each eviction. */
  enum Candidates {
    /** All but the one being added. */
    ALL,
    LEAST_RECENT,
    MOST_RECENT,
    /** A few dozen at random, and the one being added, which may thus never be cached. */
    SAMPLE
  }

  /** What accesses are counted by. The counts take up to 5 % of the cache. */
  enum Statistics {
    NONE,
    PER_QUERY,
    PER_ANSWER
  }

  /** Of the candidates, the one with the least value goes. */
  double value(CachedAnswer answer);

  default Candidates candidates() {
    return Candidates.ALL;
  }

  default Statistics statistics() {
    return Statistics.NONE;
  }

  /**
   * How many numbers it needs with each answer, such as a time of last use. They are charged for.
   */
  default int parametersPerAnswer() {
    return 0;
  }
}
