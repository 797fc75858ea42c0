package io.scopecast.engine.grid;

import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;

/** A plane in rectangles, numbered row by row. */
public record SquareGrid(int columns, int rows, double width, double height, int groupSize)
    implements PlaneGrid {
  public SquareGrid(int columns, int rows, double side, int groupSize) {
    this(columns, rows, side, side, groupSize);
  }

  @Override
  public Space space() {
    return Space.plane(columns * width, rows * height);
  }

  @Override
  public int size() {
    return columns * rows;
  }

  @Override
  public int cellAt(Position position) {
    int column = Math.min(columns - 1, (int) (position.x() / width));
    return Math.min(rows - 1, (int) (position.y() / height)) * columns + column;
  }

  @Override
  public Position center(int cell) {
    return offset(cell, 0.5, 0.5);
  }

  @Override
  public List<Position> corners(int cell) {
    return List.of(offset(cell, 0, 0), offset(cell, 1, 0), offset(cell, 1, 1), offset(cell, 0, 1));
  }

  private Position offset(int cell, double across, double up) {
    int row = cell / columns;
    return new Position((cell % columns + across) * width, (row + up) * height);
  }
}
