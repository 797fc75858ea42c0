package io.scopecast.client.internal.fence;

import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.space.Position;
import java.util.Collections;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The zones around one block of the map, with their borders, as they were at a version. */
public record Block(ScopedAnswer zones, Version version) {
  boolean holds(Position position) {
    return zones.scope().contains(position);
  }

  /**
   * The zone's place among the features, which are in the order of their ids; or a negative number.
   */
  int indexOf(Feature zone) {
    return Collections.binarySearch(zones.features(), zone, Comparator.comparing(Feature::id));
  }

  /** Null if the zone is not around this block. */
  @Nullable Border borderOf(Feature zone) {
    int index = indexOf(zone);
    return index < 0 ? null : zones.borders().get(index);
  }
}
