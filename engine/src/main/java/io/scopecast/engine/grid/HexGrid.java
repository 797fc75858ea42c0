package io.scopecast.engine.grid;

import io.scopecast.core.internal.cell.Cell;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A plane in hexagons one unit wide, with every other row shifted by half of one. A group is a
 * block of 8 by 8, and cells are numbered block by block.
 */
public final class HexGrid implements PlaneGrid {
  private static final int BLOCK = 8;
  private static final double ROW_HEIGHT = Math.sqrt(3) / 2;
  private static final double RADIUS = 1 / Math.sqrt(3);

  private final int side;
  private final Space space;
  private final List<Cell> cells;

  /** A grid of so many rows and columns, which must be a multiple of 8. */
  public HexGrid(int side) {
    if (side < BLOCK || side % BLOCK != 0) {
      throw new IllegalArgumentException(
          "a hexagonal grid's side must be a multiple of 8, not " + side);
    }
    this.side = side;
    this.space = Space.plane(side - 0.5, (side - 1) * ROW_HEIGHT);
    this.cells = IntStream.range(0, side * side).mapToObj(PlaneGrid.super::cell).toList();
  }

  public int number(int column, int row) {
    int block = row / BLOCK * (side / BLOCK) + column / BLOCK;
    return block * BLOCK * BLOCK + row % BLOCK * BLOCK + column % BLOCK;
  }

  @Override
  public Space space() {
    return space;
  }

  @Override
  public int size() {
    return side * side;
  }

  @Override
  public int groupSize() {
    return BLOCK * BLOCK;
  }

  @Override
  public int cellAt(Position position) {
    int below = Math.min(side - 2, (int) (position.y() / ROW_HEIGHT));
    int lower = closestInRow(position, below);
    int upper = closestInRow(position, below + 1);
    return space.distance(position, center(lower)) <= space.distance(position, center(upper))
        ? lower
        : upper;
  }

  @Override
  public Position center(int cell) {
    int block = cell / groupSize();
    int row = block / (side / BLOCK) * BLOCK + cell % groupSize() / BLOCK;
    int column = block % (side / BLOCK) * BLOCK + cell % BLOCK;
    return new Position(column + row % 2 / 2.0, row * ROW_HEIGHT);
  }

  @Override
  public List<Position> corners(int cell) {
    Position center = center(cell);
    return IntStream.range(0, 6)
        .mapToDouble(i -> Math.PI / 6 + i * Math.PI / 3)
        .mapToObj(
            angle ->
                new Position(
                    center.x() + RADIUS * StrictMath.cos(angle),
                    center.y() + RADIUS * StrictMath.sin(angle)))
        .toList();
  }

  @Override
  public Cell cell(int number) {
    return cells.get(number);
  }

  private int closestInRow(Position position, int row) {
    long column = Math.round(position.x() - row % 2 / 2.0);
    return number((int) Math.max(0, Math.min(side - 1, column)), row);
  }
}
