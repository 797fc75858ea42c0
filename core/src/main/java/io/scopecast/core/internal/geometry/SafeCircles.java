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
      CircleScope circle = new InscribedCircle(space, polygon).around(position);
      return circle == null ? 0 : circle.radius();
    }
    if (scope instanceof CircleScope circle) {
      return Math.max(0, circle.radius() - space.distance(circle.center(), position));
    }
    return scope instanceof Scope.Everywhere ? BOUNDLESS_METERS : 0;
  }
}
