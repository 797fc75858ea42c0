package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;

/**
 * Projections that keep distances along the central meridian, and draw parallels as arcs. Proj4J is
 * off by kilometres for them on an ellipsoid.
 */
final class Cones {
  /** A cone or an arc this flat, in radians, is taken to be straight. */
  private static final double FLAT = 1e-8;

  private Cones() {}

  static Projection equidistant(Parameters parameters, Ellipsoid figure) {
    double first = parameters.radians("lat_1");
    double second = parameters.has("lat_2") ? parameters.radians("lat_2") : first;
    double opening =
        Math.abs(first - second) < FLAT
            ? Math.sin(first)
            : (figure.parallelRadius(first) - figure.parallelRadius(second))
                / (figure.arcTo(second) - figure.arcTo(first));
    double side = Math.signum(opening);
    double apex = figure.parallelRadius(first) / opening + figure.arcTo(first);
    double origin = figure.arcTo(parameters.radians("lat_0"));
    return (east, north) -> {
      double below = apex - origin - north;
      return degrees(
          Math.atan2(side * east, side * below) / opening,
          figure.latitudeAfter(apex - side * Math.hypot(east, below)));
    };
  }

  /** With the equator as its standard parallel, it is the sinusoidal projection. */
  static Projection bonne(Parameters parameters, Ellipsoid figure) {
    double standard = parameters.radians("lat_1");
    if (Math.abs(standard) < FLAT) {
      return (east, north) -> {
        double lat = figure.latitudeAfter(north);
        return degrees(east / figure.parallelRadius(lat), lat);
      };
    }
    double side = Math.signum(standard);
    double apex = figure.normalRadius(standard) / Math.tan(standard);
    return (east, north) -> {
      double radius = side * Math.hypot(east, apex - north);
      double lat = figure.latitudeAfter(apex + figure.arcTo(standard) - radius);
      double angle = Math.atan2(side * east, side * (apex - north));
      return degrees(radius * angle / figure.parallelRadius(lat), lat);
    };
  }

  /** Finds by bisection the parallel whose arc passes through the point. */
  static Projection polyconic(Parameters parameters, Ellipsoid figure) {
    double origin = figure.arcTo(parameters.radians("lat_0"));
    return (east, north) -> {
      double up = Math.abs(origin + north);
      double low = 0;
      double high = Math.PI / 2;
      for (int round = 0; round < 40; round++) {
        double lat = (low + high) / 2;
        double rise = up - figure.arcTo(lat);
        if ((east * east + rise * rise) * Math.tan(lat) < 2 * figure.normalRadius(lat) * rise) {
          low = lat;
        } else {
          high = lat;
        }
      }
      double radius = figure.normalRadius(high) / Math.tan(high);
      double angle = Math.atan2(east, radius - up + figure.arcTo(high));
      return degrees(angle / Math.sin(high), Math.copySign(high, origin + north));
    };
  }

  private static Position degrees(double lon, double lat) {
    return new Position(Math.toDegrees(lon), Math.toDegrees(lat));
  }
}
