package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;

/** A figure of the Earth, by its semi-axes in metres. */
record Ellipsoid(double major, double minor) {
  static final Ellipsoid WGS_84 = new Ellipsoid(6_378_137, 6_356_752.314245);

  double eccentricitySquared() {
    return 1 - minor * minor / (major * major);
  }

  /** Whether they differ by no more than the ways in which one ellipsoid gets rounded. */
  boolean resembles(Ellipsoid other) {
    return Math.abs(major - other.major) < 1 && Math.abs(minor - other.minor) < 1;
  }

  /** The radius of curvature from east to west, at a latitude in radians. */
  double normalRadius(double lat) {
    double sin = Math.sin(lat);
    return major / Math.sqrt(1 - eccentricitySquared() * sin * sin);
  }

  /** The radius of curvature from north to south, at a latitude in radians. */
  double meridianRadius(double lat) {
    return Math.pow(normalRadius(lat), 3) * (1 - eccentricitySquared()) / (major * major);
  }

  /** The latitude, in radians, that has this isometric latitude. */
  double latitudeOf(double isometric) {
    double e = Math.sqrt(eccentricitySquared());
    double sin = Math.tanh(isometric);
    double spherical = isometric;
    // Each round gains more than two digits.
    for (int round = 0; round < 5; round++) {
      spherical = isometric + e / 2 * Math.log((1 + e * sin) / (1 - e * sin));
      sin = Math.tanh(spherical);
    }
    return Math.atan(Math.sinh(spherical));
  }

  /** The isometric latitude of a latitude in radians. */
  double isometric(double lat) {
    double e = Math.sqrt(eccentricitySquared());
    double sin = Math.sin(lat);
    return Math.log(Math.tan(Math.PI / 4 + lat / 2))
        - e / 2 * Math.log((1 + e * sin) / (1 - e * sin));
  }

  /** Metres along a meridian from the equator to a latitude in radians, by Helmert's series. */
  double arcTo(double lat) {
    double n = (major - minor) / (major + minor);
    return (major + minor)
        / 2
        * ((1 + n * n / 4) * lat
            - 1.5 * (n - n * n * n / 8) * Math.sin(2 * lat)
            + 15.0 / 16 * n * n * Math.sin(4 * lat)
            - 35.0 / 48 * n * n * n * Math.sin(6 * lat));
  }

  /** The inverse of {@link #arcTo}. */
  double latitudeAfter(double arcMeters) {
    double lat = arcMeters / major;
    for (int round = 0; round < 3; round++) {
      lat += (arcMeters - arcTo(lat)) / meridianRadius(lat);
    }
    return lat;
  }

  double parallelRadius(double lat) {
    return normalRadius(lat) * Math.cos(lat);
  }

  double[] toGeocentric(Position position) {
    double lon = Math.toRadians(position.lon());
    double lat = Math.toRadians(position.lat());
    double radius = normalRadius(lat);
    return new double[] {
      radius * Math.cos(lat) * Math.cos(lon),
      radius * Math.cos(lat) * Math.sin(lon),
      radius * (1 - eccentricitySquared()) * Math.sin(lat)
    };
  }

  /** By Bowring's formula, which is good to a millimetre near the surface. */
  Position fromGeocentric(double x, double y, double z) {
    double fromAxis = Math.sqrt(x * x + y * y);
    double reduced = Math.atan2(z * major, fromAxis * minor);
    double focus = major * major - minor * minor;
    double lat =
        Math.atan2(
            z + focus / minor * Math.pow(Math.sin(reduced), 3),
            Math.max(0, fromAxis - focus / major * Math.pow(Math.cos(reduced), 3)));
    return new Position(Math.toDegrees(Math.atan2(y, x)), Math.toDegrees(lat));
  }
}
