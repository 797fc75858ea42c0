package io.scopecast.core.internal.geometry;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.internal.Limits;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.stream.Stream;

/**
 * A shape that a caller has drawn, and all within a radius of it. It need not be valid, since a
 * repair can take minutes: each polygon holds what is inside an odd number of its rings, and
 * polygons may overlap.
 */
public record Place(List<Region> parts) {
  public static Place of(Space space, Shape shape, double radius) {
    if (!(radius >= 0)) {
      throw new IllegalArgumentException(
          "a margin or radius must be zero metres or more, not " + radius);
    }
    Places.check(shape, Limits.MAX_ZONE_VERTICES);
    Stream<Shape> parts =
        shape instanceof Area area
            ? area.polygons().stream().map(rings -> Area.of(List.of(rings)))
            : Stream.of(shape);
    return new Place(
        parts.map(part -> Region.of(space, part, radius)).collect(toUnmodifiableList()));
  }

  /** False only if the place is nowhere in the box. */
  public boolean mayMeet(Box box) {
    return parts.stream().anyMatch(part -> part.mayMeet(box));
  }
}
