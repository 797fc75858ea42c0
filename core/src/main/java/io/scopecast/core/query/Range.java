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

  /** The lesser of the region's width and height. */
  @Internal
  double breadth();

  /** The region with a margin on every side. */
  @Internal
  Range grown(double margin);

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

    @Override
    @Internal
    public double breadth() {
      return 2 * radius;
    }

    @Override
    @Internal
    public Range grown(double margin) {
      return new Circle(radius + margin);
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

    @Override
    @Internal
    public double breadth() {
      return Math.min(width, height);
    }

    @Override
    @Internal
    public Range grown(double margin) {
      return new Rectangle(width + 2 * margin, height + 2 * margin);
    }
  }

  private static void requireLength(String name, double length) {
    if (!(length >= 0 && Double.isFinite(length))) {
      throw new IllegalArgumentException(name + " must be a finite length, not " + length);
    }
  }
}
