package io.scopecast.core.space;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** See {@link Frame#gnomonic}. */
final class GnomonicFrame implements Frame {
  /** Up to this angle, the series below are exact to the last digit of a double. */
  private static final double SMALL_RADIANS = 0.04;

  private final double lon;
  private final double lat;
  private final double sinLon;
  private final double cosLon;
  private final double sinLat;
  private final double cosLat;

  GnomonicFrame(Position origin) {
    lon = origin.lon();
    lat = origin.lat();
    sinLon = Math.sin(Math.toRadians(origin.lon()));
    cosLon = Math.cos(Math.toRadians(origin.lon()));
    sinLat = Math.sin(Math.toRadians(origin.lat()));
    cosLat = Math.cos(Math.toRadians(origin.lat()));
  }

  @Override
  public Position origin() {
    return new Position(lon, lat);
  }

  @Override
  public @Nullable Coordinate project(Position position) {
    // Clients do this at every fix, mostly near the origin, where no library call is needed.
    double east = Math.toRadians(position.lon() - lon);
    double north = Math.toRadians(position.lat() - lat);
    double sinNorth = sine(north);
    double cosNorth = 1 - versine(north);
    double cosThere = cosLat * cosNorth - sinLat * sinNorth;
    double inward = cosThere * versine(east);
    double height = cosNorth - cosLat * inward;
    return height < 1e-6
        ? null
        : new Coordinate(cosThere * sine(east) / height, (sinNorth + sinLat * inward) / height);
  }

  @Override
  public Vector embed(double u, double v) {
    double scale = 1 / Math.sqrt(1 + u * u + v * v);
    return direction(u * scale, v * scale, scale);
  }

  @Override
  public Position unproject(double u, double v) {
    return toward(u, v, 1);
  }

  /** The position in the direction that has these components along east, north and up. */
  Position toward(double east, double north, double up) {
    Vector to = direction(east, north, up);
    return new Position(
        Math.toDegrees(Math.atan2(to.y(), to.x())),
        Math.toDegrees(Math.atan2(to.z(), Math.sqrt(to.x() * to.x() + to.y() * to.y()))));
  }

  @Override
  public Box bounds(Envelope envelope) {
    // The projection only stretches, so a circle in the frame is no larger on the Earth.
    Coordinate center = envelope.centre();
    return Space.EARTH.boxAround(
        unproject(center.x, center.y), envelope.getDiameter() / 2 * Earth.RADIUS_METERS);
  }

  @Override
  public Vector east() {
    return new Vector(-sinLon, cosLon, 0);
  }

  @Override
  public Vector north() {
    return new Vector(-sinLat * cosLon, -sinLat * sinLon, cosLat);
  }

  private Vector direction(double east, double north, double up) {
    double outward = up * cosLat - north * sinLat;
    return new Vector(
        outward * cosLon - east * sinLon,
        outward * sinLon + east * cosLon,
        up * sinLat + north * cosLat);
  }

  private static double sine(double angle) {
    double s = angle * angle;
    return Math.abs(angle) < SMALL_RADIANS
        ? angle * (1 + s * (-1 / 6.0 + s * (1 / 120.0 - s * (1 / 5_040.0))))
        : Math.sin(angle);
  }

  /** One less the cosine. */
  private static double versine(double angle) {
    double s = angle * angle;
    return Math.abs(angle) < SMALL_RADIANS
        ? s * (1 / 2.0 + s * (-1 / 24.0 + s * (1 / 720.0 - s * (1 / 40_320.0))))
        : 1 - Math.cos(angle);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GnomonicFrame frame && origin().equals(frame.origin());
  }

  @Override
  public int hashCode() {
    return origin().hashCode();
  }
}
