package io.scopecast.core.query;

/**
 * What is sent to a server about one layer: a {@link Query}, or a fetch of what a cache lacks of a
 * range.
 */
public sealed interface Question permits Query, RangeFetch {
  String layer();

  /** Its name in messages and metrics. */
  String kind();
}
