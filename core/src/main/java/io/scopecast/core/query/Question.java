package io.scopecast.core.query;

/**
 * What is sent to a server: a {@link Query}, a fetch of what a cache lacks of a range, or a request
 * for its version.
 */
public sealed interface Question permits Query, RangeFetch, Head {
  String layer();

  /** Its name in messages and metrics. */
  String kind();
}
