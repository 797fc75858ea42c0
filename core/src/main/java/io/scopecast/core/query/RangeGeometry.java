package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;

/** The region of a {@link Range} around any position. */
@Internal
public interface RangeGeometry {
  /** The box that holds the region around a position. */
  Box bind(Space space, Position center);

  /** Whether a position within that box is also within the region. */
  boolean keeps(Space space, Position center, Position position);

  /** The lesser of the region's width and height. */
  double breadth();

  /** No position of the region is farther than this from its centre. */
  double farthest();

  /** The region with a margin on every side. */
  RangeGeometry grown(double margin);

  record Circle(double radius) implements RangeGeometry {
    @Override
    public Box bind(Space space, Position center) {
      return space.boxAround(center, radius);
    }

    @Override
    public boolean keeps(Space space, Position center, Position position) {
      return space.distance(center, position) <= radius;
    }

    @Override
    public double breadth() {
      return 2 * radius;
    }

    @Override
    public double farthest() {
      return radius;
    }

    @Override
    public RangeGeometry grown(double margin) {
      return new Circle(radius + margin);
    }
  }

  record Rectangle(double width, double height) implements RangeGeometry {
    @Override
    public Box bind(Space space, Position center) {
      return space.geometry().boxOfSize(center, width, height);
    }

    @Override
    public boolean keeps(Space space, Position center, Position position) {
      return true;
    }

    @Override
    public double breadth() {
      return Math.min(width, height);
    }

    /** A walk along the centre's parallel and then a meridian reaches any position of the box. */
    @Override
    public double farthest() {
      return (width + height) / 2;
    }

    @Override
    public RangeGeometry grown(double margin) {
      return new Rectangle(width + 2 * margin, height + 2 * margin);
    }
  }
}
