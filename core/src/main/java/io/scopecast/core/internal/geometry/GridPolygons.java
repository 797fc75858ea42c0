package io.scopecast.core.internal.geometry;

import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Frame;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** Turns a polygon on a grid into a scope. */
public final class GridPolygons {
  private GridPolygons() {}

  /** The scope of a polygon that is measured in grid steps and has whole coordinates. */
  public static PolygonScope toScope(Frame frame, int gridExponent, Polygon polygon) {
    List<long[]> rings = new ArrayList<>();
    for (LinearRing ring : Area.rings(polygon)) {
      long[] steps = new long[2 * (ring.getNumPoints() - 1)];
      for (int i = 0; i < steps.length; i += 2) {
        steps[i] = (long) ring.getCoordinateN(i / 2).x;
        steps[i + 1] = (long) ring.getCoordinateN(i / 2).y;
      }
      rings.add(steps);
    }
    return new PolygonScope(frame, gridExponent, rings);
  }

  /**
   * The scope of the convex hull of grid points, or null if that has no area. It is quickest if
   * they are that hull already, in clockwise order.
   */
  static @Nullable PolygonScope hullToScope(Frame frame, int gridExponent, Coordinate[] points) {
    if (!isClockwiseHull(points)) {
      return new ConvexHull(points, Area.JTS).getConvexHull() instanceof Polygon hull
          ? toScope(frame, gridExponent, hull)
          : null;
    }
    // Equal polygons start at the same corner: the lowest, as JTS's hulls do.
    int first = 0;
    for (int i = 1; i < points.length; i++) {
      first = isLower(points[i], points[first]) ? i : first;
    }
    long[] steps = new long[2 * points.length];
    for (int i = 0; i < points.length; i++) {
      Coordinate point = points[(first + i) % points.length];
      steps[2 * i] = (long) point.x;
      steps[2 * i + 1] = (long) point.y;
    }
    return new PolygonScope(frame, gridExponent, List.of(steps));
  }

  /** Whether the ring turns right at every corner, and goes round only once. */
  private static boolean isClockwiseHull(Coordinate[] ring) {
    int valleys = 0;
    for (int i = 0; i < ring.length; i++) {
      Coordinate before = ring[i == 0 ? ring.length - 1 : i - 1];
      Coordinate after = ring[i == ring.length - 1 ? 0 : i + 1];
      if (Orientation.index(before, ring[i], after) != Orientation.CLOCKWISE) {
        return false;
      }
      valleys += isLower(ring[i], before) && isLower(ring[i], after) ? 1 : 0;
    }
    return valleys == 1;
  }

  private static boolean isLower(Coordinate a, Coordinate b) {
    return a.y < b.y || (a.y == b.y && a.x < b.x);
  }
}
