package io.scopecast.core.grid;

import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;

/** Divides a space into cells. It holds no state, so a cell costs nothing until it is used. */
public interface CellGrid {
  Space space();

  long idAt(Position position);

  Cell cell(long id);
}
