package io.scopecast.core.query;

import io.scopecast.core.Internal;

/** A region around a client, wherever that is. Lengths are metres on the Earth. */
public sealed interface Range {
  @Internal
  RangeGeometry geometry();

  /** Everything at most this far away. */
  record Circle(double radius) implements Range {
    public Circle {
      requireLength("radius", radius);
    }

    @Override
    @Internal
    public RangeGeometry geometry() {
      return new RangeGeometry.Circle(radius);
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
    public RangeGeometry geometry() {
      return new RangeGeometry.Rectangle(width, height);
    }
  }

  private static void requireLength(String name, double length) {
    if (!(length >= 0 && Double.isFinite(length))) {
      throw new IllegalArgumentException(name + " must be a finite length, not " + length);
    }
  }
}
