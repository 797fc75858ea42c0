package io.scopecast.client;

/** Why a query had to go to a server. */
public enum MissCause {
  /** The cache holds no answer to this query. */
  COLD,
  /** The cache holds answers to it, but for other places. */
  OUT_OF_SCOPE,
  /** A change or a reset lately took the answer out of the cache. */
  INVALIDATED,
  /** The answer lately had to make room for others. */
  EVICTED,
  /** The cache holds the answer, but has not been vouched for recently enough, so it is checked. */
  STALE
}
