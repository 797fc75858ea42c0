package io.scopecast.core.report;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.log.FeatureChange;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A layer as some queries see it: the features that pass a filter, with some of their properties.
 */
public record View(int layerId, Filter filter, Projection projection) {
  /** The view to which every edit of the layer matters. */
  public static View plain(int layerId) {
    return new View(layerId, Filter.any(), Projection.ALL);
  }

  public boolean isPlain() {
    return projection.names() == null && filter.equals(Filter.any());
  }

  /** Whether every edit that matters to the other view is known to matter to this one. */
  boolean includes(View other) {
    return layerId == other.layerId && (isPlain() || equals(other));
  }

  /** Whether the feature entered or left this view, or moved or changed within it. */
  boolean isAlteredBy(FeatureChange change) {
    Feature before = seen(change.before());
    return !Objects.equals(before, seen(change.after())) || (before != null && change.moved());
  }

  private @Nullable Feature seen(@Nullable Feature feature) {
    return feature != null && filter.matches(feature) ? projection.apply(feature) : null;
  }
}
