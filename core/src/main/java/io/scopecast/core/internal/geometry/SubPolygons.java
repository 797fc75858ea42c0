package io.scopecast.core.internal.geometry;

import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Area;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.Triangle;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;

/**
 * Ever simpler polygons within a scope: the candidates of Algorithm 1 in Zheng, Xu and Lee (2002).
 * Each is the one before less a corner, and the largest such polygon that lies within the scope.
 * The scope may be concave and have holes.
 */
public final class SubPolygons {
  /** Dropping a corner adds or removes the triangle that it forms with its neighbours. */
  private record Cut(int ring, int corner, List<Coordinate> triangle, double gain) {}

  private final PolygonScope scope;
  private final PreparedGeometry original;
  private final List<List<Coordinate>> rings = new ArrayList<>();
  private final Map<List<Coordinate>, Boolean> withinOriginal = new HashMap<>();

  private SubPolygons(PolygonScope scope) {
    this.scope = scope;
    // In grid steps every coordinate is whole, so the tests below are exact.
    double steps = Math.scalb(1.0, -scope.gridExponent());
    Polygon polygon =
        (Polygon)
            AffineTransformation.scaleInstance(steps, steps).transform(scope.polygon()).norm();
    this.original = PreparedGeometryFactory.prepare(polygon);
    for (LinearRing ring : Area.rings(polygon)) {
      rings.add(
          new ArrayList<>(Arrays.asList(ring.getCoordinates()).subList(1, ring.getNumPoints())));
    }
  }

  /** The scope itself, then each simpler polygon. */
  public static List<PolygonScope> of(PolygonScope scope) {
    SubPolygons series = new SubPolygons(scope);
    List<PolygonScope> all = new ArrayList<>();
    for (PolygonScope next = scope; next != null; next = series.next()) {
      all.add(next);
    }
    return all;
  }

  private @Nullable PolygonScope next() {
    for (Cut cut : cutsByGain()) {
      if (withinOriginal.computeIfAbsent(cut.triangle(), this::isWithinOriginal)) {
        Coordinate dropped = rings.get(cut.ring()).remove(cut.corner());
        Polygon simpler = polygon();
        if (simpler.isValid()) {
          return GridPolygons.toScope(scope.frame(), scope.gridExponent(), simpler);
        }
        rings.get(cut.ring()).add(cut.corner(), dropped);
      }
    }
    return null;
  }

  private List<Cut> cutsByGain() {
    List<Cut> cuts = new ArrayList<>();
    for (int r = 0; r < rings.size(); r++) {
      List<Coordinate> ring = rings.get(r);
      for (int i = 0; ring.size() > 3 && i < ring.size(); i++) {
        Coordinate before = ring.get((i + ring.size() - 1) % ring.size());
        Coordinate after = ring.get((i + 1) % ring.size());
        // The inside is to the right of every normalised ring, so a right turn is a convex corner.
        cuts.add(
            new Cut(
                r,
                i,
                List.of(before, ring.get(i), after),
                -Triangle.signedArea(before, ring.get(i), after)));
      }
    }
    cuts.sort(Comparator.comparingDouble(cut -> -cut.gain()));
    return cuts;
  }

  private boolean isWithinOriginal(List<Coordinate> triangle) {
    return original.covers(
        Area.JTS.createMultiPointFromCoords(triangle.toArray(Coordinate[]::new)).convexHull());
  }

  private Polygon polygon() {
    LinearRing[] closed =
        rings.stream()
            .map(
                ring ->
                    Area.JTS.createLinearRing(
                        Stream.concat(ring.stream(), Stream.of(ring.get(0)))
                            .toArray(Coordinate[]::new)))
            .toArray(LinearRing[]::new);
    return Area.JTS.createPolygon(closed[0], Arrays.copyOfRange(closed, 1, closed.length));
  }
}
