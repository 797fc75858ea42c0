package io.scopecast.formats;

import io.scopecast.core.space.Area;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Shape;
import java.nio.file.Path;
import java.util.List;

/** Reads one area or one route, from a file or from a request. */
public final class PlaceFile {
  private PlaceFile() {}

  /** All polygons of a file, as one area. */
  public static Area area(Path path, Reading reading) {
    return TextFile.read(
        path,
        reading,
        file -> {
          List<Area> areas =
              only(Area.class, Format.rows(file, reading, false).stream().map(Row::shape).toList());
          reading.requireAny(areas, "polygons");
          return joinAreas(areas);
        });
  }

  /** All lines of a file; or, if it has none, the ways of its journeys. */
  public static Line route(Path path, Reading reading) {
    return TextFile.read(
        path,
        reading,
        file -> {
          List<Row> rows = Format.rows(file, reading, true);
          List<Line> lines = only(Line.class, rows.stream().map(Row::shape).toList());
          return lines.isEmpty()
              ? wayOf(Trace.group(Format.points(rows, reading), reading))
              : joinLines(lines);
        });
  }

  /** Reads WKT, or GeoJSON: a geometry, a feature, or a collection of either polygons or lines. */
  public static Shape parse(String text) {
    Placement placement = new Placement(Reading.strict(), null);
    List<Shape> shapes = Geometries.parseAll(text.strip()).stream().map(placement::place).toList();
    List<Area> areas = only(Area.class, shapes);
    List<Line> lines = only(Line.class, shapes);
    if (shapes.size() == 1) {
      return shapes.get(0);
    }
    if (shapes.isEmpty() || Math.max(areas.size(), lines.size()) < shapes.size()) {
      throw new IllegalArgumentException(
          "the features must be all polygons or all lines, and at least one");
    }
    return lines.isEmpty() ? joinAreas(areas) : joinLines(lines);
  }

  /** A journey of one fix is a line of no length. */
  private static Line wayOf(List<Trace> journeys) {
    return new Line(
        journeys.stream()
            .map(journey -> journey.fixes().stream().map(Fix::position).toList())
            .map(path -> path.size() == 1 ? List.of(path.get(0), path.get(0)) : path)
            .toList());
  }

  private static Area joinAreas(List<Area> areas) {
    return Area.of(areas.stream().flatMap(area -> area.polygons().stream()).toList());
  }

  private static Line joinLines(List<Line> lines) {
    return new Line(lines.stream().flatMap(line -> line.paths().stream()).toList());
  }

  private static <T extends Shape> List<T> only(Class<T> kind, List<Shape> shapes) {
    return shapes.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
