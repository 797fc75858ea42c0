package io.scopecast.core.internal.geometry;

import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;

/** Works out a velocity from two fixes. */
public final class Velocities {
  private Velocities() {}

  /** The velocity on arrival, after a straight move that took this long. */
  public static Velocity between(Space space, Position from, Position to, long nanos) {
    return Velocity.toward(
        space.heading(to, from) + Math.PI, space.distance(from, to) / (nanos / 1e9));
  }
}
