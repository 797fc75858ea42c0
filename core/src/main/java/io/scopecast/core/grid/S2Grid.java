package io.scopecast.core.grid;

import com.google.common.geometry.S2Cell;
import com.google.common.geometry.S2CellId;
import com.google.common.geometry.S2LatLng;
import com.google.common.geometry.S2Point;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.stream.IntStream;

/** The Earth in S2 cells of one level. A cell's id is its S2 cell id. */
public record S2Grid(int level) implements CellGrid {
  /** Cells about 9 km across. */
  public static final int DEFAULT_LEVEL = 10;

  public S2Grid {
    if (level < 1 || level > 15) {
      throw new IllegalArgumentException("the cell level must be between 1 and 15, not " + level);
    }
  }

  @Override
  public Space space() {
    return Space.EARTH;
  }

  @Override
  public long idAt(Position position) {
    S2LatLng point = S2LatLng.fromDegrees(position.lat(), position.lon());
    return S2CellId.fromLatLng(point).parent(level).id();
  }

  @Override
  public Cell cell(long id) {
    S2Cell cell = new S2Cell(new S2CellId(id));
    List<Position> corners =
        IntStream.range(0, 4).mapToObj(i -> position(cell.getVertex(i))).toList();
    return Cell.of(Space.EARTH, id, position(cell.getCenter()), corners);
  }

  private static Position position(S2Point point) {
    S2LatLng degrees = new S2LatLng(point);
    return new Position(degrees.lngDegrees(), degrees.latDegrees());
  }
}
