package io.scopecast.core.space;

import io.scopecast.core.Internal;
import java.util.List;

/**
 * Cells named by id: on the Earth, S2 cells of any level. Only a {@code CellGrid} knows where they
 * are.
 */
public record CellIds(List<Long> ids) implements Shape {
  public CellIds {
    ids = List.copyOf(ids);
  }

  @Override
  @Internal
  public <R> R accept(Visitor<R> visitor) {
    return visitor.cells(this);
  }

  @Override
  public List<Box> boxes() {
    throw new IllegalStateException("cells have a place only in a grid");
  }
}
