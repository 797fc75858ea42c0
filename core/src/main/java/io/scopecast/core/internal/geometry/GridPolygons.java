package io.scopecast.core.internal.geometry;

import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Frame;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** Turns a JTS polygon on a grid into a scope. */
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
}
