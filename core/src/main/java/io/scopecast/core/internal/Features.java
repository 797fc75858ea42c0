package io.scopecast.core.internal;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What clients and servers work out from features. */
public final class Features {
  private Features() {}

  /** The order of point features in an answer: by distance, then by id. */
  public static Comparator<Feature> closestTo(Space space, Position position) {
    return Comparator.<Feature>comparingDouble(
            feature -> space.distance(position, feature.position()))
        .thenComparing(Feature::id);
  }

  /** Boxes that hold every place touched by replacing some features with others. */
  public static List<Box> footprint(List<Feature> removed, List<Feature> added) {
    return Stream.concat(removed.stream(), added.stream())
        .flatMap(feature -> Stream.ofNullable(feature.shape()))
        .flatMap(shape -> shape.boxes().stream())
        .toList();
  }

  /** The number of characters in the id and the properties, which is about their size in bytes. */
  public static int textLength(Feature feature) {
    int length = feature.id().length();
    for (Map.Entry<String, Value> property : feature.properties().entrySet()) {
      length += property.getKey().length() + property.getValue().toString().length();
    }
    return length;
  }

  /** The names so far, then those new in the features, up to a limit. */
  public static List<String> propertiesOf(List<String> soFar, List<Feature> features) {
    Set<String> names = new LinkedHashSet<>(soFar);
    List<String> last = List.of();
    for (int i = 0; i < features.size() && names.size() < Limits.MAX_PROPERTIES; i++) {
      List<String> next = PropertyMap.namesOf(features.get(i));
      if (!next.equals(last)) {
        names.addAll(next);
        last = next;
      }
    }
    return List.copyOf(names);
  }
}
