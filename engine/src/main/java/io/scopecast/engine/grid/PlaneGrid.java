package io.scopecast.engine.grid;

import io.scopecast.core.internal.cell.Cell;
import io.scopecast.core.internal.cell.CellSet;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.CellIds;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * A grid on a plane. It is small enough to go through cell by cell, and a cell's id is its number.
 */
interface PlaneGrid extends CellGrid {
  @Override
  default int tag() {
    return size();
  }

  /** The papers' clients know exactly where they are, so they need hardly any margin. */
  @Override
  default Cell cell(int number) {
    return Cell.of(space(), number, center(number), corners(number), 1 / 1024.0);
  }

  @Override
  default CellSet cellsOf(CellIds ids) {
    CellSet.Builder cells = new CellSet.Builder();
    for (long id : new TreeSet<>(ids.ids())) {
      if (id < 0 || id >= size()) {
        throw new IllegalArgumentException("there is no cell " + id);
      }
      cells.add((int) id, (int) id + 1);
    }
    return cells.build();
  }

  @Override
  default List<Box> boxesOf(CellIds ids) {
    return ids.ids().stream().map(id -> Box.at(center(id.intValue()))).toList();
  }

  @Override
  default CellSet cellsIn(Area area) {
    CellSet.Builder cells = new CellSet.Builder();
    IntStream.range(0, size())
        .filter(
            cell ->
                area.geometry().intersects(Area.JTS.toGeometry(Box.at(center(cell)).envelope())))
        .forEach(cell -> cells.add(cell, cell + 1));
    return cells.build();
  }
}
