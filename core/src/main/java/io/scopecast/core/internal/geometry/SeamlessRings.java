package io.scopecast.core.internal.geometry;

import io.scopecast.core.space.Area;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LinearRing;

/**
 * The true border of an area on the Earth. Its rings also have edges that only the map needs: along
 * a pole, and along the antimeridian where the area goes on beyond it.
 */
final class SeamlessRings {
  private SeamlessRings() {}

  static boolean mayDiffer(Area area) {
    Envelope extent = area.geometry().getEnvelopeInternal();
    return extent.getMinX() == -180
        || extent.getMaxX() == 180
        || extent.getMinY() == -90
        || extent.getMaxY() == 90;
  }

  static List<List<Coordinate>> of(Area area) {
    List<List<Coordinate>> paths = new ArrayList<>();
    List<Double> seamEnds = new ArrayList<>();
    for (LinearRing ring : area.rings()) {
      List<Coordinate> points = Arrays.asList(ring.getCoordinates());
      int start = 0;
      for (int i = 1; i <= points.size(); i++) {
        Coordinate a = points.get(i - 1);
        Coordinate b = points.get(Math.min(i, points.size() - 1));
        boolean onSeam = Math.abs(a.x) == 180 && a.x == b.x;
        if (onSeam) {
          seamEnds.addAll(List.of(a.y, b.y));
        }
        if (onSeam || (Math.abs(a.y) == 90 && a.y == b.y) || i == points.size()) {
          if (i - start > 1) {
            paths.add(points.subList(start, i));
          }
          start = i;
        }
      }
    }
    // The antimeridian is a border where the area is on just one side of it: after an odd number of
    // ends.
    Collections.sort(seamEnds);
    for (int i = 0; i < seamEnds.size(); i += 2) {
      if (seamEnds.get(i) < seamEnds.get(i + 1)) {
        paths.add(
            List.of(
                new Coordinate(180, seamEnds.get(i)), new Coordinate(180, seamEnds.get(i + 1))));
      }
    }
    return paths;
  }
}
