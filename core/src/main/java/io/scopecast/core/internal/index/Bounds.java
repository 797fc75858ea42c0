package io.scopecast.core.internal.index;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Vector;
import java.util.List;

/** A closed, axis-aligned box in three dimensions. Flat things leave z at zero. */
public record Bounds(double minX, double minY, double minZ, double maxX, double maxY, double maxZ) {
  static Bounds at(Vector point) {
    return around(point, 0);
  }

  public static Bounds around(Vector center, double radius) {
    return new Bounds(
        center.x() - radius,
        center.y() - radius,
        center.z() - radius,
        center.x() + radius,
        center.y() + radius,
        center.z() + radius);
  }

  /** Holds the embedding of a box that does not wrap. */
  public static Bounds embedding(Space space, Box box) {
    List<Vector> extremes = space.geometry().embed(box);
    Vector low = extremes.get(0);
    Vector high = extremes.get(1);
    return new Bounds(low.x(), low.y(), low.z(), high.x(), high.y(), high.z());
  }

  /** A box that crosses the antimeridian is widened to all longitudes. */
  public static Bounds of(Box box) {
    return box.wraps()
        ? new Bounds(-180, box.south(), 0, 180, box.north(), 0)
        : new Bounds(box.west(), box.south(), 0, box.east(), box.north(), 0);
  }

  /** The inverse of {@link #of}. */
  public Box box() {
    return new Box(minX, minY, maxX, maxY);
  }

  @SuppressWarnings(
      "ShortCircuitBoolean") // A processor cannot predict these branches, so there is just one.
  boolean meets(double lowX, double lowY, double lowZ, double highX, double highY, double highZ) {
    return (minX <= highX)
        & (lowX <= maxX)
        & (minY <= highY)
        & (lowY <= maxY)
        & (minZ <= highZ)
        & (lowZ <= maxZ);
  }

  Bounds union(Bounds other) {
    return new Bounds(
        Math.min(minX, other.minX),
        Math.min(minY, other.minY),
        Math.min(minZ, other.minZ),
        Math.max(maxX, other.maxX),
        Math.max(maxY, other.maxY),
        Math.max(maxZ, other.maxZ));
  }

  double min(int axis) {
    return axis == 0 ? minX : axis == 1 ? minY : minZ;
  }

  double max(int axis) {
    return axis == 0 ? maxX : axis == 1 ? maxY : maxZ;
  }

  double center(int axis) {
    return (min(axis) + max(axis)) / 2;
  }
}
