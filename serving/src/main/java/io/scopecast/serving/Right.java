package io.scopecast.serving;

import java.util.Locale;

/** What a caller may do with a layer. No right includes another. */
public enum Right {
  /** Ask queries, and hear of changes. */
  QUERY,
  /** List all features. */
  EXPORT,
  WRITE;

  /** The word for it in tokens, in errors and in the OpenAPI document. */
  String verb() {
    return name().toLowerCase(Locale.ROOT);
  }
}
