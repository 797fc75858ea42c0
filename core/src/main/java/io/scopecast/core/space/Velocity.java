package io.scopecast.core.space;

/** Movement a second, toward the east and the north; on a plane, along x and y. */
public record Velocity(double east, double north) {
  public static final Velocity NONE = new Velocity(0, 0);

  public Velocity {
    if (!Double.isFinite(east) || !Double.isFinite(north)) {
      throw new IllegalArgumentException("velocity must be finite, not " + east + ", " + north);
    }
  }

  /** From a heading in radians clockwise from north. */
  public static Velocity toward(double heading, double speed) {
    return new Velocity(speed * StrictMath.sin(heading), speed * StrictMath.cos(heading));
  }

  public double speed() {
    return Math.sqrt(east * east + north * north);
  }

  public double heading() {
    return StrictMath.atan2(east, north);
  }
}
