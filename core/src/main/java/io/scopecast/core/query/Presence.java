package io.scopecast.core.query;

import io.scopecast.core.feature.Value;
import java.util.List;

/** Tests whether a feature has a property, whatever its value. */
final class Presence extends Criterion {
  Presence(String property) {
    super(property, "exists", List.of());
  }

  @Override
  boolean accepts(Value value) {
    return true;
  }
}
