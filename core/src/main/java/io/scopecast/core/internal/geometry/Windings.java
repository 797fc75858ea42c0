package io.scopecast.core.internal.geometry;

import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** The direction of an area's rings, which has no bearing on what the area covers. */
public final class Windings {
  private Windings() {}

  /**
   * As {@link Area#polygons}, with shells counterclockwise and holes clockwise, as RFC 7946 asks.
   */
  public static List<List<List<Position>>> rightHanded(Area area) {
    List<List<List<Position>>> polygons = new ArrayList<>();
    for (List<List<Position>> rings : area.polygons()) {
      List<List<Position>> wound = new ArrayList<>();
      rings.forEach(ring -> wound.add(wound(ring, wound.isEmpty())));
      polygons.add(wound);
    }
    return polygons;
  }

  public static boolean areSameButForWinding(@Nullable Shape one, @Nullable Shape other) {
    return Objects.equals(one, other)
        || (one instanceof Area a
            && other instanceof Area b
            && rightHanded(a).equals(rightHanded(b)));
  }

  private static List<Position> wound(List<Position> ring, boolean counterclockwise) {
    Coordinate[] corners =
        ring.stream().map(p -> new Coordinate(p.x(), p.y())).toArray(Coordinate[]::new);
    List<Position> wound = new ArrayList<>(ring);
    if (org.locationtech.jts.algorithm.Orientation.isCCW(corners) != counterclockwise) {
      Collections.reverse(wound);
    }
    return wound;
  }
}
