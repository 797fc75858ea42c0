package io.scopecast.core.space;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** See {@link Frame#gnomonic}. */
final class GnomonicFrame implements Frame {

  /** A share of the distance to the Earth's axis. */
  private static final double NEAR = 0.02;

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

    double east = Math.toRadians(position.lon() - lon);
    double north = Math.toRadians(position.lat() - lat);
    double sinNorth = SmallAngles.sine(north);
    double cosNorth = 1 - SmallAngles.versine(north);
    double cosThere = cosLat * cosNorth - sinLat * sinNorth;
    double inward = cosThere * SmallAngles.versine(east);
    double height = cosNorth - cosLat * inward;
    return height < 1e-6
        ? null
        : new Coordinate(
            cosThere * SmallAngles.sine(east) / height, (sinNorth + sinLat * inward) / height);
  }

  @Override
  public Vector embed(double u, double v) {
    double scale = 1 / Math.sqrt(1 + u * u + v * v);
    return direction(u * scale, v * scale, scale);
  }

  @Override
  public Position unproject(double u, double v) {
    // As steps from the origin, the angles are mostly small.
    double outward = cosLat - v * sinLat;
    double up = sinLat + v * cosLat;
    double offAxis = Math.sqrt(u * u + outward * outward);
    double toLon = lon + Math.toDegrees(SmallAngles.atan2(u, outward));
    double toLat =
        lat
            + Math.toDegrees(
                SmallAngles.atan2(up * cosLat - offAxis * sinLat, offAxis * cosLat + up * sinLat));
    return Math.abs(toLon) < 180 && Math.abs(toLat) < 90
        ? new Position(toLon, toLat)
        : toward(u, v, 1);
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
    double far =
        Math.max(-envelope.getMinX(), envelope.getMaxX())
            + Math.max(-envelope.getMinY(), envelope.getMaxY());
    if (far < NEAR * cosLat) {
      // Within this, true north turns so little that the envelope is nearly a box. The terms of the
      // second order are below the slack.
      double slack = 2 * far * far / cosLat + 1e-14;
      double west = lon + Math.toDegrees((envelope.getMinX() - slack) / cosLat);
      double east = lon + Math.toDegrees((envelope.getMaxX() + slack) / cosLat);
      if (west > -180 && east < 180) {
        return new Box(
            west,
            lat + Math.toDegrees(envelope.getMinY() - slack),
            east,
            lat + Math.toDegrees(envelope.getMaxY() + slack));
      }
    }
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

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GnomonicFrame frame && origin().equals(frame.origin());
  }

  @Override
  public int hashCode() {
    return origin().hashCode();
  }
}
