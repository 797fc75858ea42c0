package io.scopecast.core.space;

import io.scopecast.core.Internal;
import java.util.List;

/**
 * A point of a {@link Space}. On the Earth, {@code x} is the WGS 84 longitude and {@code y} the
 * latitude, in degrees; prefer {@link #ofLonLat}, which checks them.
 */
public record Position(double x, double y) implements Shape {
  public Position {
    // Adding zero turns -0.0 into 0.0, so that equal places are equal records.
    x += 0.0;
    y += 0.0;
  }

  /**
   * A point on the Earth.
   *
   * @throws IllegalArgumentException naming the coordinate that is out of range or not a number
   */
  public static Position ofLonLat(double lon, double lat) {
    Position position = new Position(lon, lat);
    Space.EARTH.check(position);
    return position;
  }

  public double lon() {
    return x;
  }

  public double lat() {
    return y;
  }

  @Override
  @Internal
  public <R> R accept(Visitor<R> visitor) {
    return visitor.point(this);
  }

  @Override
  public List<Box> boxes() {
    return List.of(Box.at(this));
  }
}
