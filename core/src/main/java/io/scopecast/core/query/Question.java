package io.scopecast.core.query;

/** What a server can be asked about one layer. */
public sealed interface Question permits Query, RangeFetch {
  String layer();

  /** Its name in messages and metrics. */
  String kind();
}
