package io.scopecast.core.cell;

import io.scopecast.core.grid.Cell;
import io.scopecast.core.grid.CellGrid;
import io.scopecast.core.log.Tile;

/** A cell that has subscribers. No other cell takes up anything. */
final class ActiveCell {
  final Cell cell;
  final long focus;
  int subscribers;

  ActiveCell(CellGrid grid, int number) {
    this.cell = grid.cell(number);
    this.focus = Tile.focus(grid.space(), grid.center(number));
  }
}
