package io.scopecast.core.scope;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;

/**
 * The region in which an answer stays true. A scope may be smaller than the true region, never
 * larger. Scopes are immutable, and travel over the wire without further rounding.
 */
public sealed interface Scope permits Scope.Everywhere, Scope.Spot, PolygonScope, CircleScope {
  Scope EVERYWHERE = new Everywhere();

  boolean contains(Position position);

  /** A box that holds the scope. */
  Box bounds(Space space);

  /** Points whose convex hull holds the scope; empty if there is no such hull. */
  List<Position> corners();

  /** About the area: in square metres on the Earth. */
  double area(Space space);

  /** The scope of an answer that does not depend on the position. */
  record Everywhere() implements Scope {
    @Override
    public boolean contains(Position position) {
      return true;
    }

    @Override
    public Box bounds(Space space) {
      return space.extent();
    }

    @Override
    public List<Position> corners() {
      return List.of();
    }

    @Override
    public double area(Space space) {
      return space.geometry().area(Frame.FLAT, space.extent().envelope());
    }
  }

  /** The scope of an answer on a border, where any step might change it. */
  record Spot(Position position) implements Scope {
    @Override
    public boolean contains(Position other) {
      return position.equals(other);
    }

    @Override
    public Box bounds(Space space) {
      return space.boxAround(position, 0);
    }

    @Override
    public List<Position> corners() {
      return List.of(position);
    }

    @Override
    public double area(Space space) {
      return 0;
    }
  }
}
