package io.scopecast.formats.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.Rows;
import io.scopecast.formats.shape.Geometries;
import io.scopecast.formats.shape.Placement;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * One object of a topology, after Bostock and Metcalf, "The TopoJSON Format Specification". Its
 * shapes are made of shared arcs.
 */
record TopoJson(JsonFile file, String name) implements Part {
  /** About what a point takes on the heap. */
  private static final int POINT_BYTES = 40;

  @Override
  public void read(Reading reading, boolean journeys, Rows rows) throws IOException {
    Arcs arcs = new Arcs(file.member("transform"));
    try (Reading glance = reading.glance()) {
      file.forEach(List.of("arcs"), glance, (line, arc) -> arcs.add(arc));
    }
    Placement placement =
        new Placement(reading, GeoJsonFeatures.systemOf(file.member("crs"), reading));
    reading.countIn("geometry");
    long[] count = {0};
    JsonFile.Visitor visitor =
        (line, geometry) -> {
          long number = ++count[0];
          reading.row(
              number,
              () -> {
                Shape shape = placement.place(arcs.shapeOf(geometry));
                rows.add(
                    new Row(
                        number,
                        GeoJsonFeatures.idOf(geometry, reading.options().idColumn()),
                        shape,
                        GeoJsonFeatures.properties(geometry.path("properties"), reading, number)));
              });
        };
    file.forEach(List.of("objects", name, "geometries"), reading, visitor);
    if (count[0] == 0) {
      file.forEach(List.of("objects", name), reading, visitor);
    }
  }

  private static final class Arcs {
    private final boolean isQuantized;
    private final Position scale;
    private final Position origin;
    private final List<List<Position>> arcs = new ArrayList<>();
    private long points;

    /**
     * Those of the shape that is being put together, which may name a long arc any number of times.
     */
    private long pointsOfShape;

    Arcs(JsonNode transform) {
      this.isQuantized = transform.isObject();
      this.scale = isQuantized ? Geometries.position(transform.path("scale")) : new Position(1, 1);
      this.origin =
          isQuantized ? Geometries.position(transform.path("translate")) : new Position(0, 0);
    }

    /** With a transform, each point is the step from the one before. */
    void add(JsonNode arc) {
      List<Position> path = new ArrayList<>(arc.size());
      Position sum = new Position(0, 0);
      for (JsonNode pair : arc) {
        Position given = Geometries.position(pair);
        sum = isQuantized ? new Position(sum.x() + given.x(), sum.y() + given.y()) : given;
        path.add(scaled(sum));
      }
      points += path.size() + 2L;
      FileLimits.checkHeld(points * POINT_BYTES, "its arcs");
      arcs.add(path);
    }

    Shape shapeOf(JsonNode geometry) {
      pointsOfShape = 0;
      return partOf(geometry);
    }

    private Shape partOf(JsonNode geometry) {
      JsonNode named = geometry.path("arcs");
      JsonNode coordinates = geometry.path("coordinates");
      String type = geometry.path("type").asText("missing");
      return switch (type) {
        case "Point" -> scaled(Geometries.position(coordinates));
        case "MultiPoint" ->
            Geometries.union(
                Geometries.each(coordinates, pair -> scaled(Geometries.position(pair))));
        case "LineString" -> Line.of(path(named));
        case "MultiLineString" -> new Line(Geometries.each(named, this::path));
        case "Polygon" -> area(List.of(Geometries.each(named, this::path)));
        case "MultiPolygon" ->
            area(Geometries.each(named, rings -> Geometries.each(rings, this::path)));
        case "GeometryCollection" ->
            Geometries.union(Geometries.each(geometry.path("geometries"), this::partOf));
        default -> throw Geometries.unusable(type);
      };
    }

    /** Simplifying shrinks small islands and lakes to a point or two. */
    private static Area area(List<List<List<Position>>> polygons) {
      return Area.of(
          polygons.stream()
              .filter(rings -> !rings.isEmpty() && rings.get(0).size() > 3)
              .map(rings -> rings.stream().filter(ring -> ring.size() > 3).toList())
              .toList());
    }

    /**
     * Each arc starts where the one before ends. The complement of an index names its arc backward.
     */
    private List<Position> path(JsonNode indexes) {
      List<Position> path = new ArrayList<>();
      for (JsonNode index : indexes) {
        int number = index.asInt() < 0 ? ~index.asInt() : index.asInt();
        if (!index.isInt() || number >= arcs.size()) {
          throw new IllegalArgumentException(
              "it names the arc "
                  + Messages.abbreviated(index.toString())
                  + ", and there are "
                  + arcs.size());
        }
        List<Position> arc = index.asInt() < 0 ? Lists.reverse(arcs.get(number)) : arcs.get(number);
        pointsOfShape += arc.size();
        if (pointsOfShape > FileLimits.maxRecordSize() / (2 * Double.BYTES)) {
          throw new UncheckedIOException(FileLimits.recordTooLarge());
        }
        path.addAll((path.isEmpty() || arc.isEmpty()) ? arc : arc.subList(1, arc.size()));
      }
      return path;
    }

    private Position scaled(Position point) {
      return new Position(point.x() * scale.x() + origin.x(), point.y() * scale.y() + origin.y());
    }
  }
}
