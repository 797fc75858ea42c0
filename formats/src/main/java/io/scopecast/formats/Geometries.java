package io.scopecast.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKTReader;

/** Shapes from GeoJSON geometries and WKT, in the file's own coordinates. Heights are dropped. */
final class Geometries {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Geometries() {}

  /** A cell of a table, with either notation. */
  static Shape parse(String text) {
    try {
      return text.startsWith("{")
          ? of(JSON.readTree(text))
          : of(wktReader().read(text.replaceFirst("(?i)^SRID=\\d+;", "")));
    } catch (IOException | org.locationtech.jts.io.ParseException e) {
      throw new IllegalArgumentException(
          "'" + TextFile.abbreviated(text) + "' is not a geometry", e);
    }
  }

  /** As {@link #parse}, and also the geometries of a GeoJSON feature or collection. */
  static List<Shape> parseAll(String text) {
    if (!text.startsWith("{")) {
      return List.of(parse(text));
    }
    JsonNode root;
    try {
      root = JSON.readTree(text);
    } catch (IOException e) {
      throw new IllegalArgumentException("the geometry: " + TextFile.describe(e), e);
    }
    return root.has("features")
        ? each(root.get("features"), feature -> of(feature.path("geometry")))
        : List.of(of(root.has("geometry") ? root.get("geometry") : root));
  }

  static Shape of(JsonNode geometry) {
    JsonNode coordinates = geometry.path("coordinates");
    String type = geometry.path("type").asText("missing");
    return switch (type) {
      case "Point" -> position(coordinates);
      case "MultiPoint" -> union(each(coordinates, Geometries::position));
      case "LineString" -> Line.of(each(coordinates, Geometries::position));
      case "MultiLineString" -> new Line(rings(coordinates));
      case "Polygon" -> Area.of(List.of(rings(coordinates)));
      case "MultiPolygon" -> Area.of(each(coordinates, Geometries::rings));
      case "GeometryCollection" -> union(each(geometry.path("geometries"), Geometries::of));
      default -> throw unusable(type);
    };
  }

  static <T> List<T> each(JsonNode array, Function<JsonNode, T> read) {
    List<T> items = new ArrayList<>();
    array.forEach(item -> items.add(read.apply(item)));
    return items;
  }

  private static Shape of(Geometry geometry) {
    if (geometry instanceof org.locationtech.jts.geom.Polygonal) {
      return new Area(geometry);
    }
    if (geometry instanceof org.locationtech.jts.geom.Lineal) {
      return new Line(
          IntStream.range(0, geometry.getNumGeometries())
              .mapToObj(
                  i ->
                      Stream.of(geometry.getGeometryN(i).getCoordinates())
                          .map(c -> new Position(c.x, c.y))
                          .toList())
              .toList());
    }
    if (geometry.getNumPoints() != 1) {
      throw unusable(geometry.isEmpty() ? "empty" : geometry.getGeometryType());
    }
    return new Position(geometry.getCoordinate().x, geometry.getCoordinate().y);
  }

  /** It closes a ring that is left open. */
  private static WKTReader wktReader() {
    WKTReader reader = new WKTReader(Area.JTS);
    reader.setFixStructure(true);
    return reader;
  }

  private static Shape union(List<? extends Shape> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    if (parts.isEmpty() || !parts.stream().allMatch(Area.class::isInstance)) {
      throw unusable(parts.size() + " shapes");
    }
    return Area.of(parts.stream().flatMap(part -> ((Area) part).polygons().stream()).toList());
  }

  private static IllegalArgumentException unusable(String what) {
    return new IllegalArgumentException(
        "its geometry is "
            + TextFile.abbreviated(what)
            + ", and must be one point, lines or polygons");
  }

  private static List<List<Position>> rings(JsonNode polygon) {
    return each(polygon, ring -> each(ring, Geometries::position));
  }

  private static Position position(JsonNode pair) {
    double x = number(pair.path(0));
    double y = number(pair.path(1));
    if (Double.isNaN(x + y)) {
      throw new IllegalArgumentException("a position must be two numbers, [lon, lat]");
    }
    return new Position(x, y);
  }

  private static double number(JsonNode node) {
    return node.isNumber() ? node.doubleValue() : CoordinateText.number(node.asText());
  }
}
