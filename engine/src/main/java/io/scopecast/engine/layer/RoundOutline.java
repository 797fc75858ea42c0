package io.scopecast.engine.layer;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.internal.geometry.Edges;
import io.scopecast.core.internal.geometry.Surroundings;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * Straight edges that stand in for the border of a circle or a corridor within a window. They run
 * just inside the border if the position is in the zone, and otherwise just outside, so a face that
 * they bound never crosses it.
 */
final class RoundOutline {
  // A corridor is the union of a capsule around each of its edges, and a circle is the capsule of
  // one point. On the map a capsule is the hull of two ellipses. Drawn with the greatest scale of
  // its latitudes, it lies within the true one, since an edge on the map is a way on the Earth.
  // Drawn with the least scale, it holds the true one.

  /** Their polygon is within 0.4 % of a circle's radius. */
  private static final int CORNERS = 36;

  /** Bounds the work of joining them. */
  private static final int MAX_CAPSULES = 48;

  private static final double TURN = 360;

  private final Space space;
  private final Envelope window;
  private final boolean inside;
  private final double radius;
  private final List<Geometry> capsules = new ArrayList<>();

  private RoundOutline(Space space, Zone zone, Envelope window, Position position) {
    this.space = space;
    this.window = window;
    this.inside = zone.region().covers(position);
    double slack = 2 * SpaceGeometry.EDGE_TOLERANCE;
    this.radius =
        inside
            ? Math.max(0, zone.region().radius() - slack)
            : (zone.region().radius() + slack) / Math.cos(Math.PI / CORNERS);
  }

  /**
   * The union of the zone's capsules that meet the window; or null if they are too many. Its
   * boundary keeps the position from the zone's border only if it holds the position just when the
   * zone does.
   */
  static @Nullable Geometry of(Space space, Zone zone, Envelope window, Position position) {
    RoundOutline outline = new RoundOutline(space, zone, window, position);
    Surroundings near = new Surroundings(space, Box.of(window), outline.radius);
    return near.anyIn(zone.region().outline().runs(), run -> outline.overflowsWith(run, near))
        ? null
        : requireNonNullElse(OverlayNGRobust.union(outline.capsules), Area.JTS.createPolygon());
  }

  private boolean overflowsWith(Edges.Run run, Surroundings near) {
    for (int edge = 0; edge < run.points().size() - 1; edge++) {
      if (near.mayMeet(run.boxOf(edge))) {
        add(capsule(run.points().get(edge), run.points().get(edge + 1), run.boxOf(edge)));
      }
    }
    return capsules.size() > MAX_CAPSULES;
  }

  private void add(Geometry capsule) {
    int turns = space.equals(Space.EARTH) ? 1 : 0;
    for (int turn = -turns; turn <= turns && capsule instanceof Polygon; turn++) {
      Geometry shifted =
          AffineTransformation.translationInstance(turn * TURN, 0).transform(capsule);
      if (shifted.getEnvelopeInternal().intersects(window)) {
        capsules.add(shifted);
      }
    }
  }

  private Geometry capsule(Coordinate start, Coordinate end, Box edge) {
    Box reach = space.geometry().grown(edge, radius);
    double widest = Math.max(reach.south(), Math.min(reach.north(), 0));
    Envelope latitudes =
        inside
            ? new Envelope(0, 0, widest, widest)
            : new Envelope(0, 0, reach.south(), reach.north());
    Coordinate scale = space.geometry().leastScale(Frame.FLAT, latitudes);
    double halfWidth = radius / scale.x;
    double halfHeight = radius / scale.y;
    if (!inside && space.equals(Space.EARTH) && halfWidth > TURN / 2) {
      // So close to a pole, it may take in any longitude.
      return Area.JTS.toGeometry(
          new Envelope(-TURN, TURN, reach.south() - halfHeight, reach.north() + halfHeight));
    }
    halfWidth = space.equals(Space.EARTH) ? Math.min(halfWidth, TURN) : halfWidth;
    Coordinate[] corners = new Coordinate[2 * CORNERS];
    for (int i = 0; i < corners.length; i++) {
      Coordinate center = i < CORNERS ? start : end;
      double angle = 2 * Math.PI * (i % CORNERS) / CORNERS;
      corners[i] =
          new Coordinate(
              center.x + halfWidth * StrictMath.cos(angle),
              center.y + halfHeight * StrictMath.sin(angle));
    }
    return new ConvexHull(corners, Area.JTS).getConvexHull();
  }
}
