package io.scopecast.testkit;

import io.scopecast.core.query.Range;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Distances, ranges and zones as the manual defines them, written apart from the product's own. */
final class PlainGeometry {
  private static final double EARTH_RADIUS_METERS = 6_371_008.8;

  private PlainGeometry() {}

  /**
   * By the haversine formula on the Earth. Rounding decides between two points that are equally far
   * on paper, so the order of these operations is part of the definition.
   */
  static double distance(Space space, Position a, Position b) {
    if (!isEarth(space)) {
      return Math.sqrt((a.x() - b.x()) * (a.x() - b.x()) + (a.y() - b.y()) * (a.y() - b.y()));
    }
    double sineOfLats = StrictMath.sin(Math.toRadians(a.lat() - b.lat()) / 2);
    double sineOfLons = StrictMath.sin(Math.toRadians(onMap(onMap(a.lon()) - onMap(b.lon()))) / 2);
    double sum = sineOfLats * sineOfLats + circleOf(a) * circleOf(b) * sineOfLons * sineOfLons;
    return 2 * EARTH_RADIUS_METERS * StrictMath.asin(Math.sqrt(Math.min(1, sum)));
  }

  /** A quick figure that the distance is never less than. */
  static double leastDistance(Space space, Position a, Position b) {
    double northward = Math.abs(a.y() - b.y());
    return 0.99 * (isEarth(space) ? Math.toRadians(northward) * EARTH_RADIUS_METERS : northward);
  }

  static boolean isInRange(Space space, Range range, Position center, Position position) {
    if (range instanceof Range.Circle circle) {
      return leastDistance(space, center, position) <= circle.radius()
          && distance(space, center, position) <= circle.radius();
    }
    Range.Rectangle box = (Range.Rectangle) range;
    double across = Math.abs(position.x() - center.x());
    double along = Math.abs(position.y() - center.y());
    if (!isEarth(space)) {
      return across <= box.width() / 2 && along <= box.height() / 2;
    }
    return Math.toRadians(Math.min(across, 360 - across)) * EARTH_RADIUS_METERS * circleOf(center)
            <= box.width() / 2
        && Math.toRadians(along) * EARTH_RADIUS_METERS <= box.height() / 2;
  }

  /**
   * A zone includes its boundary. Longitudes 180 and −180 are one line, and a pole is one point.
   */
  static boolean covers(Space space, Area zone, Position position) {
    Geometry outline = zone.geometry();
    if (isEarth(space) && Math.abs(position.lat()) == 90) {
      return outline
          .getEnvelopeInternal()
          .intersects(new Envelope(-180, 180, position.lat(), position.lat()));
    }
    return SimplePointInAreaLocator.isContained(new Coordinate(position.x(), position.y()), outline)
        || (isEarth(space)
            && Math.abs(position.lon()) == 180
            && SimplePointInAreaLocator.isContained(
                new Coordinate(-position.x(), position.y()), outline));
  }

  private static boolean isEarth(Space space) {
    return space.equals(Space.EARTH);
  }

  /** The radius of the circle of latitude, as a share of the equator's. */
  private static double circleOf(Position position) {
    return StrictMath.sin(Math.toRadians(90 - Math.abs(position.lat())));
  }

  private static double onMap(double lon) {
    return lon >= 180 ? lon - 360 : lon < -180 ? lon + 360 : lon;
  }
}
