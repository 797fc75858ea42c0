package io.scopecast.core.space;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** See {@link Frame#gnomonic}. */
final class GnomonicFrame implements Frame {
  private final Position origin;
  private final double sinLon;
  private final double cosLon;
  private final double sinLat;
  private final double cosLat;

  GnomonicFrame(Position origin) {
    this.origin = origin;
    sinLon = Math.sin(Math.toRadians(origin.lon()));
    cosLon = Math.cos(Math.toRadians(origin.lon()));
    sinLat = Math.sin(Math.toRadians(origin.lat()));
    cosLat = Math.cos(Math.toRadians(origin.lat()));
  }

  @Override
  public Position origin() {
    return origin;
  }

  @Override
  public @Nullable Coordinate project(Position position) {
    Vector point = Space.EARTH.embed(position);
    double height = point.dot(up());
    return height < 1e-6
        ? null
        : new Coordinate(point.dot(east()) / height, point.dot(north()) / height);
  }

  @Override
  public Position unproject(double u, double v) {
    return toward(u, v, 1);
  }

  /** The position in the direction that has these components along east, north and up. */
  Position toward(double east, double north, double up) {
    double outward = up * cosLat - north * sinLat;
    double x = outward * cosLon - east * sinLon;
    double y = outward * sinLon + east * cosLon;
    double z = up * sinLat + north * cosLat;
    return new Position(
        Math.toDegrees(Math.atan2(y, x)), Math.toDegrees(Math.atan2(z, Math.sqrt(x * x + y * y))));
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

  private Vector up() {
    return new Vector(cosLat * cosLon, cosLat * sinLon, sinLat);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GnomonicFrame frame && origin.equals(frame.origin);
  }

  @Override
  public int hashCode() {
    return origin.hashCode();
  }
}
