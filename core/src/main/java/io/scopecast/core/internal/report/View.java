package io.scopecast.core.internal.report;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import java.util.Set;

/**
 * A layer as some queries see it: the features that pass a filter, with some of their properties.
 */
public record View(int layerId, Filter filter, Projection projection) {
  /** Bounds the size of an interest, and the work of judging a commit. */
  private static final int MAX_CHARS = 200;

  /** The view to which every edit of the layer matters. */
  public static View plain(int layerId) {
    return new View(layerId, Filter.any(), Projection.ALL);
  }

  public boolean isPlain() {
    return projection.names() == null && filter.equals(Filter.any());
  }

  /** This view, or the plain one if its filter and its names are too long. */
  public View bounded() {
    Set<String> names = requireNonNullElse(projection.names(), Set.of());
    if (names.isEmpty() && filter.equals(Filter.any())) {
      return this;
    }
    int chars = names.stream().mapToInt(name -> name.length() + 1).sum();
    return chars + filter.toString().length() <= MAX_CHARS ? this : plain(layerId);
  }

  /** Whether every edit that matters to the other view is known to matter to this one. */
  boolean includes(View other) {
    return layerId == other.layerId && (isPlain() || equals(other));
  }
}
