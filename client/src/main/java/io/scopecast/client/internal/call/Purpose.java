package io.scopecast.client.internal.call;

/** Who wants an answer. */
public enum Purpose {
  /** The application, which called. */
  CALL,
  /** The application, which has a use for the scope itself. */
  CALL_FOR_SCOPE,
  /** A watch, for where the client is. */
  WATCH,
  /** The library: for a place that the client has not yet reached, or to refresh the cache. */
  LOOK_AHEAD;

  boolean isCall() {
    return this == CALL || this == CALL_FOR_SCOPE;
  }
}
