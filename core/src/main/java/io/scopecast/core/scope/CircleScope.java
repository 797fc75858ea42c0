package io.scopecast.core.scope;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;

/**
 * Every position within {@code radius} of {@code center}. Clients make these; servers send none.
 */
public record CircleScope(Space space, Position center, double radius) implements Scope {
  @Override
  public boolean contains(Position position) {
    return space.distance(center, position) <= radius;
  }

  @Override
  public Box bounds(Space anySpace) {
    return space.boxAround(center, radius);
  }

  @Override
  public List<Position> corners() {
    return List.of();
  }

  @Override
  public double area(Space anySpace) {
    return Math.PI * radius * radius;
  }
}
