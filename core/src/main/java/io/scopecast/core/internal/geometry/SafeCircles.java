package io.scopecast.core.internal.geometry;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** Circles in which an answer stays true, made into scopes and found in them. */
public final class SafeCircles {
  /** Half way round the Earth, so that a circle of this radius is everywhere. */
  private static final double BOUNDLESS_METERS = 20_015_115;

  /** Keeps a scope well within the half of the Earth that its frame shows. */
  public static final double MAX_SCOPE_METERS = 1_000_000;

  /** They cover 97 % of a circle. */
  private static final int CORNERS = 16;

  private SafeCircles() {}

  /**
   * A polygon within a circle, since every client knows polygons; or the centre alone if it has no
   * size to speak of.
   */
  public static Scope scope(Space space, Position center, double radius) {
    double safe = Math.min(radius, MAX_SCOPE_METERS) - 2 * SpaceGeometry.EDGE_TOLERANCE;
    if (!(safe > SpaceGeometry.EDGE_TOLERANCE)) {
      return new Scope.Spot(center);
    }
    Frame frame = space.geometry().frameAt(center);
    Coordinate origin = requireNonNull(frame.project(center));
    // A frame only stretches what lies away from its origin.
    double length = safe / space.geometry().leastScale(frame, new Envelope(origin)).x;
    List<Coordinate> corners = new ArrayList<>();
    for (int i = 0; i < CORNERS; i++) {
      double angle = 2 * Math.PI * i / CORNERS;
      corners.add(
          new Coordinate(
              origin.x + length * StrictMath.cos(angle),
              origin.y + length * StrictMath.sin(angle)));
    }
    return requireNonNullElse(
        ConvexRegion.of(corners).toScope(frame, origin, Double.POSITIVE_INFINITY),
        new Scope.Spot(center));
  }

  /**
   * The radius of a circle around a position of a scope that lies within the scope. It is about the
   * largest.
   */
  public static double radiusAround(Space space, Scope scope, Position position) {
    if (scope instanceof PolygonScope polygon && polygon.frame().equals(Frame.FLAT)) {
      double distance = Edges.around(new Area(polygon.polygon())).distance(space, position);
      return polygon.contains(position) ? Math.max(0, distance - SpaceGeometry.EDGE_TOLERANCE) : 0;
    }
    if (scope instanceof PolygonScope polygon) {
      return polygon.contains(position) ? toGreatCircles(space, polygon, position) : 0;
    }
    if (scope instanceof CircleScope circle) {
      return Math.max(0, circle.radius() - space.distance(circle.center(), position));
    }
    return scope instanceof Scope.Everywhere ? BOUNDLESS_METERS : 0;
  }

  /**
   * The edges of a gnomonic polygon lie on great circles, and one of those is as close as its
   * outline if it is convex.
   */
  private static double toGreatCircles(Space space, PolygonScope polygon, Position position) {
    Coordinate here = requireNonNull(polygon.frame().project(position));
    double step = Math.scalb(1.0, polygon.gridExponent());
    double leastSine = 1;
    for (long[] ring : polygon.rings()) {
      for (int from = ring.length - 2, to = 0; to < ring.length; from = to, to += 2) {
        // The edge is a·u + b·v + c = 0, so (a, b, c) is the axis of its great circle.
        double a = (double) (ring[to + 1] - ring[from + 1]);
        double b = (double) (ring[from] - ring[to]);
        double u = (double) ring[from] * step;
        double v = (double) ring[from + 1] * step;
        double c = -(a * u + b * v);
        double offset = Math.abs(a * (here.x - u) + b * (here.y - v));
        leastSine =
            Math.min(
                leastSine,
                offset
                    / Math.sqrt((a * a + b * b + c * c) * (1 + here.x * here.x + here.y * here.y)));
      }
    }
    double metersPerRadian =
        space.geometry().leastScale(polygon.frame(), new Envelope(0, 0, 0, 0)).x;
    return Math.asin(leastSine) * metersPerRadian * (1 - 1e-6);
  }
}
