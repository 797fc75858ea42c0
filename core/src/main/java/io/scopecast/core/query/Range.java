package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;

/** A region around a client, wherever that is. Lengths are metres on the Earth. */
public sealed interface Range {
  /** The box that holds the region around a position. */
  @Internal
  Box bind(Space space, Position center);

  /** Whether a position within that box is also within the region. */
  @Internal
  boolean keeps(Space space, Position center, Position position);

  /** Everything at most this far away. */
  record Circle(double radius) implements Range {
    public Circle {
      requireLength("radius", radius);
    }

    @Override
    @Internal
    public Box bind(Space space, Position center) {
      return space.boxAround(center, radius);
    }

    @Override
    @Internal
    public boolean keeps(Space space, Position center, Position position) {
      return space.distance(center, position) <= radius;
    }
  }

  /** A box of longitudes and latitudes, whose width is measured at the client's latitude. */
  record Rectangle(double width, double height) implements Range {
    public Rectangle {
      requireLength("width", width);
      requireLength("height", height);
    }

    @Override
    @Internal
    public Box bind(Space space, Position center) {
      return space.boxOfSize(center, width, height);
    }

    @Override
    @Internal
    public boolean keeps(Space space, Position center, Position position) {
      return true;
    }
  }

  private static void requireLength(String name, double length) {
    if (!(length >= 0 && Double.isFinite(length))) {
      throw new IllegalArgumentException(name + " must be a finite length, not " + length);
    }
  }
}
