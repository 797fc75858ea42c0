package io.scopecast.formats;

import io.scopecast.core.space.Area;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.shape.Geometries;
import io.scopecast.formats.shape.Placement;
import java.nio.file.Path;
import java.util.List;

/** Reads one area or one route, from a file or from a request. */
public final class PlaceFile {
  private PlaceFile() {}

  /** All polygons of a file, as one area. */
  public static Area area(Path path, Reading reading) {
    return Parts.read(
        path,
        reading,
        List.of(rows -> rows.polygons() > 0),
        part -> {
          List<Area> areas = only(Area.class, Parts.rowsOf(part, reading, false).toList());
          reading.requireAny(areas.size(), "polygons");
          areas.forEach(reading::include);
          return (Area) Geometries.union(areas);
        });
  }

  /** All lines of a file; or, if it has none, the ways of its journeys. */
  public static Line route(Path path, Reading reading) {
    return Parts.read(
        path,
        reading,
        List.of(rows -> rows.size() > rows.points() + rows.polygons(), rows -> rows.points() > 0),
        part -> {
          List<Row> rows = Parts.rowsOf(part, reading, true).toList();
          List<Line> lines = only(Line.class, rows);
          lines.forEach(reading::include);
          return lines.isEmpty()
              ? wayOf(Trace.group(PositionFile.points(rows, reading), reading))
              : (Line) Geometries.union(lines);
        });
  }

  /** Reads WKT, or GeoJSON: a geometry, a feature, or a collection of either polygons or lines. */
  public static Shape parse(String text) {
    Placement placement = new Placement(Reading.strict(), null);
    List<Shape> shapes = Geometries.parseAll(text.strip()).stream().map(placement::place).toList();
    if (shapes.stream().map(Object::getClass).distinct().count() > 1) {
      throw new IllegalArgumentException("the features must be all polygons or all lines");
    }
    return Geometries.union(shapes);
  }

  /** A journey of one fix is a line of no length. */
  private static Line wayOf(List<Trace> journeys) {
    return new Line(
        journeys.stream()
            .map(journey -> journey.fixes().stream().map(Fix::position).toList())
            .map(path -> path.size() == 1 ? List.of(path.get(0), path.get(0)) : path)
            .toList());
  }

  private static <T extends Shape> List<T> only(Class<T> kind, List<Row> rows) {
    return rows.stream().map(Row::shape).filter(kind::isInstance).map(kind::cast).toList();
  }
}
