package io.scopecast.core.internal;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What clients and servers work out from features. */
public final class Features {
  /** The property that makes a point a circle, and a line a corridor, in a layer of zones. */
  public static final String RADIUS = "radius";

  public static final long NO_EXPIRY = Long.MAX_VALUE;

  private Features() {}

  /** The order of point features in an answer: by distance, then by id. */
  public static Comparator<Feature> closestTo(Space space, Position position) {
    return Comparator.<Feature>comparingDouble(
            feature -> space.distance(position, feature.position()))
        .thenComparing(Feature::id);
  }

  /** Boxes that hold every place touched by replacing some features of a layer with others. */
  public static List<Box> footprint(
      Space space, LayerKind kind, List<Feature> removed, List<Feature> added) {
    List<Box> boxes = new ArrayList<>();
    for (List<Feature> features : List.of(removed, added)) {
      for (Feature feature : features) {
        Shape shape = feature.shape();
        double radius = kind == LayerKind.ZONES ? radiusOf(feature) : 0;
        for (Box box : shape == null ? List.<Box>of() : shape.boxes()) {
          boxes.addAll(
              radius == 0 ? List.of(box) : space.geometry().grown(box, radius).unwrapped());
        }
      }
    }
    return boxes;
  }

  /** The radius of a zone that is a circle or a corridor: NaN if it has none. Zero for polygons. */
  public static double radiusOf(Feature zone) {
    if (zone.shape() instanceof Area) {
      return 0;
    }
    Value radius = zone.properties().get(RADIUS);
    return radius == null ? Double.NaN : Decimals.parse(radius.toString());
  }

  /** When the feature is to be deleted, in milliseconds since 1970. */
  public static long expiryOf(Feature feature) {
    Value time = feature.properties().get(Edit.EXPIRES_AT);
    try {
      return time == null
          ? NO_EXPIRY
          : OffsetDateTime.parse(time.toString()).toInstant().toEpochMilli();
    } catch (DateTimeException | ArithmeticException noTime) {
      // A write of such a value is refused, but an old store may hold one.
      return NO_EXPIRY;
    }
  }

  /** About the size of the id and the properties in bytes. */
  public static int textLength(Feature feature) {
    return feature.id().length() + PropertyMap.of(feature).textLength();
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
