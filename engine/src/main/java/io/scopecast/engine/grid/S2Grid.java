package io.scopecast.engine.grid;

import com.google.common.geometry.S2Cell;
import com.google.common.geometry.S2CellId;
import com.google.common.geometry.S2LatLng;
import com.google.common.geometry.S2LatLngRect;
import com.google.common.geometry.S2Point;
import io.scopecast.core.internal.cell.CellSet;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;

/**
 * The Earth in S2 cells of one level, numbered along S2's Hilbert curve. A group is the 64 cells
 * with the same ancestor three levels up.
 */
public record S2Grid(int level) implements CellGrid {
  /** Cells about 9 km across. */
  public static final int DEFAULT_LEVEL = 10;

  public static final S2Grid DEFAULT = new S2Grid(DEFAULT_LEVEL);

  public S2Grid {
    if (level < 3 || level > 14) {
      throw new IllegalArgumentException("the cell level must be from 3 to 14, not " + level);
    }
  }

  /** The id of the S2 cell, a centimetre wide, at a position. */
  public static long leafAt(Position position) {
    return S2CellId.fromLatLng(S2LatLng.fromDegrees(position.lat(), position.lon())).id();
  }

  public static String token(long id) {
    return new S2CellId(id).toToken();
  }

  /**
   * The id that an S2 token, such as {@code 808f7f}, stands for.
   *
   * @throws IllegalArgumentException if it stands for none
   */
  public static long parseToken(String token) {
    if (!token.matches("\\p{XDigit}{1,16}") || !S2CellId.fromToken(token).isValid()) {
      throw new IllegalArgumentException("'" + token + "' is not the token of an S2 cell");
    }
    return S2CellId.fromToken(token).id();
  }

  @Override
  public Space space() {
    return Space.EARTH;
  }

  @Override
  public int tag() {
    return level;
  }

  @Override
  public int size() {
    return 6 << (2 * level);
  }

  @Override
  public int groupSize() {
    return 64;
  }

  @Override
  public int cellAt(Position position) {
    return numberOf(new S2CellId(leafAt(position)));
  }

  @Override
  public Position center(int cell) {
    return position(idOf(cell).toPoint());
  }

  @Override
  public List<Position> corners(int cell) {
    S2Cell s2 = new S2Cell(idOf(cell));
    return IntStream.range(0, 4).mapToObj(i -> position(s2.getVertex(i))).toList();
  }

  @Override
  public CellSet cellsOf(CellIds ids) {
    CellSet.Builder cells = new CellSet.Builder();
    ids.ids().stream()
        .map(S2Grid::validId)
        .sorted(Comparator.comparing(S2CellId::rangeMin))
        .forEach(id -> addAll(id, cells));
    return cells.build();
  }

  @Override
  public List<Box> boxesOf(CellIds ids) {
    return ids.ids().stream()
        .map(S2Grid::validId)
        .flatMap(id -> bounds(id.parent(Math.min(level, id.level()))).unwrapped().stream())
        .toList();
  }

  @Override
  public CellSet cellsIn(Area area) {
    PreparedGeometry zone = PreparedGeometryFactory.prepare(area.geometry());
    CellSet.Builder cells = new CellSet.Builder();
    for (int face = 0; face < 6; face++) {
      descend(S2CellId.fromFace(face), zone, cells);
    }
    return cells.build();
  }

  private void descend(S2CellId id, PreparedGeometry zone, CellSet.Builder cells) {
    if (id.level() == level) {
      // The centre of a cell on the antimeridian may be in the zone under either of its names.
      if (Space.EARTH.geometry().aliases(position(id.toPoint())).stream()
          .map(S2Grid::geometry)
          .anyMatch(zone::intersects)) {
        addAll(id, cells);
      }
      return;
    }
    List<Geometry> sides = bounds(id).unwrapped().stream().map(S2Grid::geometry).toList();
    if (sides.stream().allMatch(zone::containsProperly)) {
      addAll(id, cells);
    } else if (sides.stream().anyMatch(zone::intersects)) {
      for (int child = 0; child < 4; child++) {
        descend(id.child(child), zone, cells);
      }
    }
  }

  private void addAll(S2CellId id, CellSet.Builder cells) {
    cells.add(numberOf(id.rangeMin()), numberOf(id.rangeMax()) + 1);
  }

  private int numberOf(S2CellId leaf) {
    return (int) (leaf.id() >>> (61 - 2 * level));
  }

  private S2CellId idOf(int cell) {
    return new S2CellId((2L * cell + 1) << (60 - 2 * level));
  }

  private static S2CellId validId(long id) {
    if (!new S2CellId(id).isValid()) {
      throw new IllegalArgumentException(
          Long.toUnsignedString(id) + " is not the id of an S2 cell");
    }
    return new S2CellId(id);
  }

  private static Box bounds(S2CellId id) {
    S2LatLngRect rect = new S2Cell(id).getRectBound();
    return new Box(
        rect.lngLo().degrees(),
        rect.latLo().degrees(),
        rect.lngHi().degrees(),
        rect.latHi().degrees());
  }

  private static Geometry geometry(Box box) {
    return Area.JTS.toGeometry(box.envelope());
  }

  private static Position position(S2Point point) {
    S2LatLng degrees = new S2LatLng(point);
    return new Position(degrees.lngDegrees(), degrees.latDegrees());
  }
}
