package io.scopecast.engine.grid;

import io.scopecast.core.internal.cell.Cell;
import io.scopecast.core.internal.cell.CellSet;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import java.util.List;

/**
 * Divides a space into cells numbered from zero, and those into groups of consecutive numbers. It
 * holds no state, so a cell costs nothing until it is used.
 */
public interface CellGrid {
  Space space();

  /** As in {@link LocationReport#grid}. */
  int tag();

  /** The number of cells. */
  int size();

  /** At most 64. */
  int groupSize();

  int cellAt(Position position);

  Position center(int cell);

  /** Counter-clockwise. */
  List<Position> corners(int cell);

  /**
   * The cells that overlap those named.
   *
   * @throws IllegalArgumentException if an id names no cell
   */
  CellSet cellsOf(CellIds ids);

  /** Boxes that meet each of the cells named, and do not wrap. */
  List<Box> boxesOf(CellIds ids);

  /** Boxes that meet each cell that a shape of any kind claims. */
  default List<Box> footprint(Shape shape) {
    return shape.accept(
        new Shape.Visitor<>() {
          @Override
          public List<Box> point(Position point) {
            return point.boxes();
          }

          @Override
          public List<Box> line(Line line) {
            return line.boxes();
          }

          @Override
          public List<Box> area(Area area) {
            return area.boxes();
          }

          @Override
          public List<Box> cells(CellIds cells) {
            return boxesOf(cells);
          }
        });
  }

  /** The cells whose centres lie in the area. */
  CellSet cellsIn(Area area);

  default Cell cell(int number) {
    return Cell.of(space(), number, center(number), corners(number), 1 / 24.0);
  }

  /** The cell's location report, without scope numbers. */
  default LocationReport locate(int cell) {
    return new LocationReport(tag(), cell, cell / groupSize(), cell % groupSize(), List.of());
  }
}
