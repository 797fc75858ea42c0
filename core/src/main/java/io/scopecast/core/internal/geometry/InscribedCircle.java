package io.scopecast.core.internal.geometry;

import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.construct.MaximumInscribedCircle;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;

/**
 * Circles that lie within a polygon scope, which may be concave and have holes. On the Earth they
 * are measured with the least scale that the frame has anywhere in the polygon, so they come out a
 * little small where the polygon is hundreds of kilometres wide.
 */
public final class InscribedCircle {
  /** The largest circle is found to within this share of the polygon's width. */
  private static final double TOLERANCE = 1e-3;

  /** Keeps the circle inside in spite of rounding. */
  private static final double SHRINK = 1 - 1e-6;

  private final Space space;
  private final PolygonScope scope;
  private final Coordinate scale;
  private final Geometry polygon;

  public InscribedCircle(Space space, PolygonScope scope) {
    this.space = space;
    this.scope = scope;
    Polygon inFrame = scope.polygon();
    this.scale = space.geometry().leastScale(scope.frame(), inFrame.getEnvelopeInternal());
    this.polygon = AffineTransformation.scaleInstance(scale.x, scale.y).transform(inFrame);
  }

  /** About the largest circle; or null if the polygon is too thin to find one in. */
  public @Nullable CircleScope largest() {
    double tolerance = TOLERANCE * polygon.getEnvelopeInternal().getDiameter();
    Point center = new MaximumInscribedCircle(polygon, tolerance).getCenter();
    return around(scope.frame().unproject(center.getX() / scale.x, center.getY() / scale.y));
  }

  /** The largest circle with this centre; or null if the centre is outside. */
  public @Nullable CircleScope around(Position center) {
    Coordinate inFrame = scope.contains(center) ? scope.frame().project(center) : null;
    if (inFrame == null) {
      return null;
    }
    double radius =
        polygon
            .getBoundary()
            .distance(
                Area.JTS.createPoint(new Coordinate(inFrame.x * scale.x, inFrame.y * scale.y)));
    return radius > 0 ? new CircleScope(space, center, radius * SHRINK) : null;
  }
}
