package io.scopecast.formats.gis;

import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.shape.Geometries;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.algorithm.locate.PointOnGeometryLocator;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.index.strtree.STRtree;

/** One shape of a .shp file. Heights and measures come after all else, and are dropped. */
final class ShapeRecord {
  private static final int BOX_BYTES = 4 * Double.BYTES;
  private static final int POINT_BYTES = 2 * Double.BYTES;

  private ShapeRecord() {}

  static Shape shapeOf(ByteBuffer record) {
    try {
      int type = record.getInt();
      return switch (type) {
        case 1, 11, 21 -> point(record);
        case 8, 18, 28 -> Geometries.union(points(record, count(afterBox(record), POINT_BYTES)));
        case 3, 13, 23 -> new Line(paths(record));
        case 5, 15, 25 -> area(paths(record));
        case 0 -> throw Geometries.unusable("missing");
        default ->
            throw Geometries.unusable(type == 31 ? "a MultiPatch" : "of the unknown type " + type);
      };
    } catch (BufferUnderflowException e) {
      throw damaged();
    }
  }

  private static List<List<Position>> paths(ByteBuffer record) {
    int[] starts = new int[count(afterBox(record), Integer.BYTES) + 1];
    starts[starts.length - 1] = count(record, POINT_BYTES);
    for (int i = 0; i < starts.length - 1; i++) {
      starts[i] = record.getInt();
    }
    List<Position> points = points(record, starts[starts.length - 1]);
    List<List<Position>> paths = new ArrayList<>();
    for (int i = 1; i < starts.length; i++) {
      if (starts[i - 1] < 0 || starts[i] < starts[i - 1] || starts[i] > points.size()) {
        throw damaged();
      }
      paths.add(points.subList(starts[i - 1], starts[i]));
    }
    return paths;
  }

  /**
   * Shells run clockwise, and holes the other way, in any order. A hole belongs to the smallest
   * shell around it; one that has none is a shell.
   */
  private static Area area(List<List<Position>> paths) {
    List<Ring> rings =
        paths.stream().filter(path -> Set.copyOf(path).size() > 2).map(Ring::new).toList();
    STRtree shells = new STRtree();
    rings.stream()
        .filter(ring -> ring.isClockwise)
        .forEach(shell -> shells.insert(shell.polygon.getEnvelopeInternal(), shell));
    List<List<List<Position>>> polygons = new ArrayList<>();
    for (Ring ring : rings) {
      List<?> near =
          ring.isClockwise ? List.of() : shells.query(ring.polygon.getEnvelopeInternal());
      near.stream()
          .map(Ring.class::cast)
          .filter(shell -> shell.holds(ring))
          .min(Comparator.comparingDouble(shell -> shell.size))
          .ifPresentOrElse(
              shell -> shell.withHoles.add(ring.withHoles.get(0)),
              () -> polygons.add(ring.withHoles));
    }
    return Area.of(polygons);
  }

  private static List<Position> points(ByteBuffer record, int count) {
    List<Position> points = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      points.add(point(record));
    }
    return points;
  }

  private static Position point(ByteBuffer record) {
    Position point = new Position(record.getDouble(), record.getDouble());
    // The format writes a missing number as one below -10^38.
    if (!(Math.abs(point.x()) < 1e38 && Math.abs(point.y()) < 1e38)) {
      throw new IllegalArgumentException("a coordinate is missing");
    }
    return point;
  }

  private static ByteBuffer afterBox(ByteBuffer record) {
    return record.get(new byte[BOX_BYTES]);
  }

  private static int count(ByteBuffer record, int bytesEach) {
    int count = record.getInt();
    if (count < 0 || count > record.remaining() / bytesEach) {
      throw damaged();
    }
    return count;
  }

  private static IllegalArgumentException damaged() {
    return new IllegalArgumentException("its shape is damaged");
  }

  private static final class Ring {
    final List<List<Position>> withHoles = new ArrayList<>();
    final Geometry polygon;
    final boolean isClockwise;
    final double size;
    private final PointOnGeometryLocator locator;

    Ring(List<Position> path) {
      withHoles.add(path);
      polygon = Area.of(List.of(withHoles)).geometry();
      double signed = org.locationtech.jts.algorithm.Area.ofRingSigned(polygon.getCoordinates());
      isClockwise = signed >= 0;
      size = Math.abs(signed);
      locator = new IndexedPointInAreaLocator(polygon);
    }

    /** A hole may touch its shell, so the first corner that does not decides. */
    boolean holds(Ring hole) {
      return size >= hole.size
          && Stream.of(hole.polygon.getCoordinates())
                  .mapToInt(locator::locate)
                  .filter(where -> where != Location.BOUNDARY)
                  .findFirst()
                  .orElse(Location.INTERIOR)
              == Location.INTERIOR;
    }
  }
}
