package io.scopecast.core.space;

import io.scopecast.core.Internal;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/**
 * A closed, axis-aligned box. As in GeoJSON, {@code west > east} means that it crosses the
 * antimeridian.
 */
public record Box(double west, double south, double east, double north) {
  public static Box at(Position position) {
    return new Box(position.x(), position.y(), position.x(), position.y());
  }

  @Internal
  public static Box of(Envelope envelope) {
    return new Box(envelope.getMinX(), envelope.getMinY(), envelope.getMaxX(), envelope.getMaxY());
  }

  public boolean wraps() {
    return west > east;
  }

  public boolean contains(Position position) {
    return position.y() >= south && position.y() <= north && spans(position.x());
  }

  public boolean intersects(Box other) {
    return south <= other.north && other.south <= north && (spans(other.west) || other.spans(west));
  }

  /** The box itself, or its two sides of the antimeridian. */
  public List<Box> unwrapped() {
    return wraps()
        ? List.of(new Box(west, south, 180, north), new Box(-180, south, east, north))
        : List.of(this);
  }

  /** The extent along x. */
  public double width() {
    return wraps() ? east - west + 360 : east - west;
  }

  public double height() {
    return north - south;
  }

  public Position center() {
    double x = west + width() / 2;
    return new Position(wraps() && x > 180 ? x - 360 : x, (south + north) / 2);
  }

  /** This box, which must not wrap, as JTS has it. */
  @Internal
  public Envelope envelope() {
    return new Envelope(west, east, south, north);
  }

  boolean spans(double x) {
    return wraps() ? x >= west || x <= east : x >= west && x <= east;
  }
}
