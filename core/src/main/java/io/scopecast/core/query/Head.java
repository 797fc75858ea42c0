package io.scopecast.core.query;

import io.scopecast.core.Internal;

/** Asks a server for nothing but its latest version. */
@Internal
public record Head() implements Question {
  @Override
  public String layer() {
    return "";
  }

  @Override
  public String kind() {
    return "head";
  }
}
