package io.scopecast.core.space;

import io.scopecast.core.Internal;

/** A point or direction in the three dimensions that hold a {@link Space}. */
@Internal
public record Vector(double x, double y, double z) {
  public Vector minus(Vector other) {
    return new Vector(x - other.x, y - other.y, z - other.z);
  }

  public Vector times(double factor) {
    return new Vector(factor * x, factor * y, factor * z);
  }

  public double dot(Vector other) {
    return x * other.x + y * other.y + z * other.z;
  }

  public double squaredDistance(Vector other) {
    Vector difference = minus(other);
    return difference.dot(difference);
  }
}
