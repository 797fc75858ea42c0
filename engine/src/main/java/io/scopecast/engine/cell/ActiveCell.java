package io.scopecast.engine.cell;

import io.scopecast.core.internal.report.Tile;
import io.scopecast.engine.grid.CellGrid;

/** A cell that has subscribers. No other cell takes up anything. */
final class ActiveCell {
  final int number;
  final long focus;
  int subscribers;

  ActiveCell(CellGrid grid, int number) {
    this.number = number;
    this.focus = Tile.focus(grid.space(), grid.center(number));
  }
}
