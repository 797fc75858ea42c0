package io.scopecast.core.report;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.log.FeatureChange;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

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
    int chars = names.stream().mapToInt(name -> name.length() + 1).sum();
    return chars + filter.toString().length() <= MAX_CHARS ? this : plain(layerId);
  }

  /** Whether every edit that matters to the other view is known to matter to this one. */
  boolean includes(View other) {
    return layerId == other.layerId && (isPlain() || equals(other));
  }

  /** Whether the feature entered or left this view, or moved or changed within it. */
  boolean isAlteredBy(FeatureChange change) {
    Feature before = seen(change.before());
    Feature after = seen(change.after());
    if (before == null || after == null) {
      return before != null || after != null;
    }
    Set<String> names = projection.names();
    return change.moved()
        || (names == null
            ? !before.properties().equals(after.properties())
            : names.stream()
                .anyMatch(
                    name ->
                        !Objects.equals(
                            before.properties().get(name), after.properties().get(name))));
  }

  private @Nullable Feature seen(@Nullable Feature feature) {
    return feature != null && filter.matches(feature) ? feature : null;
  }
}
