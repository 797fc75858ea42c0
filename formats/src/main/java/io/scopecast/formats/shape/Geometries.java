package io.scopecast.formats.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.reading.Messages;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKTReader;

/** Shapes from GeoJSON geometries and WKT, in the file's own coordinates. Heights are dropped. */
public final class Geometries {
  private static final ObjectMapper JSON = new ObjectMapper();

  private static final Pattern TYPE =
      Pattern.compile("(Multi)?(Point|LineString|Polygon)|GeometryCollection");

  private static final Pattern COLLECTION = Pattern.compile("(?i)COLLECTION");

  /** The reader of WKT takes a level of the stack for each. */
  private static final int MAX_COLLECTIONS = 16;

  private Geometries() {}

  /** A cell of a table, with either notation. */
  public static Shape parse(String text) {
    if (COLLECTION.matcher(text).results().count() > MAX_COLLECTIONS) {
      throw new IllegalArgumentException(
          "its geometry has more than " + MAX_COLLECTIONS + " collections");
    }
    try {
      return text.startsWith("{")
          ? of(JSON.readTree(text))
          : of(wktReader().read(text.replaceFirst("(?i)^SRID=\\d+;", "")));
    } catch (IOException | org.locationtech.jts.io.ParseException e) {
      throw new IllegalArgumentException(
          "'" + Messages.abbreviated(text) + "' is not a geometry", e);
    }
  }

  /** As {@link #parse}, and also the geometries of a GeoJSON feature or collection. */
  public static List<Shape> parseAll(String text) {
    if (!text.startsWith("{")) {
      return List.of(parse(text));
    }
    JsonNode root;
    try {
      root = JSON.readTree(text);
    } catch (IOException e) {
      throw new IllegalArgumentException("the geometry: " + Messages.describe(e), e);
    }
    return root.has("features")
        ? each(root.get("features"), feature -> of(feature.path("geometry")))
        : List.of(of(root.has("geometry") ? root.get("geometry") : root));
  }

  /** Whether it is a GeoJSON geometry, and not a feature or something else. */
  public static boolean isGeometry(JsonNode node) {
    return (node.has("coordinates") || node.has("geometries"))
        && TYPE.matcher(node.path("type").asText()).matches();
  }

  public static Shape of(JsonNode geometry) {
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

  public static <T> List<T> each(JsonNode array, Function<JsonNode, T> read) {
    List<T> items = new ArrayList<>();
    array.forEach(item -> items.add(read.apply(item)));
    return items;
  }

  public static Shape of(Geometry geometry) {
    if (geometry instanceof org.locationtech.jts.geom.Polygonal) {
      return new Area(geometry);
    }
    if (geometry.getGeometryType().equals(Geometry.TYPENAME_GEOMETRYCOLLECTION)) {
      return union(
          IntStream.range(0, geometry.getNumGeometries())
              .mapToObj(i -> of(geometry.getGeometryN(i)))
              .toList());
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

  public static Shape ofWellKnownBinary(byte[] bytes) {
    try {
      return of(new WKBReader(Area.JTS).read(bytes));
    } catch (org.locationtech.jts.io.ParseException | StackOverflowError e) {
      // The reader has no limit on the nesting of collections.
      throw new IllegalArgumentException(
          "its geometry is damaged, or has curves; ogr2ogr -nlt CONVERT_TO_LINEAR straightens"
              + " those",
          e);
    }
  }

  /** It closes a ring that is left open. */
  private static WKTReader wktReader() {
    WKTReader reader = new WKTReader(Area.JTS);
    reader.setFixStructure(true);
    return reader;
  }

  /** Beside polygons, points and lines are taken for labels and outlines, and left out. */
  public static Shape union(List<? extends Shape> parts) {
    List<Area> areas = parts.stream().filter(Area.class::isInstance).map(Area.class::cast).toList();
    if (parts.size() == 1) {
      return parts.get(0);
    }
    if (!areas.isEmpty()) {
      return Area.of(areas.stream().flatMap(area -> area.polygons().stream()).toList());
    }
    if (parts.isEmpty() || !parts.stream().allMatch(Line.class::isInstance)) {
      throw unusable(parts.isEmpty() ? "empty" : parts.size() + " shapes");
    }
    return new Line(parts.stream().flatMap(part -> ((Line) part).paths().stream()).toList());
  }

  public static IllegalArgumentException unusable(String what) {
    return new IllegalArgumentException(
        "its geometry is "
            + Messages.abbreviated(what)
            + ", and must be one point, lines or polygons");
  }

  private static List<List<Position>> rings(JsonNode polygon) {
    return each(polygon, ring -> each(ring, Geometries::position));
  }

  public static Position position(JsonNode pair) {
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

  /** The centre of a shape's largest part; or, if that is not on it, a point that is. */
  public static Position pointOf(Shape shape) {
    if (shape instanceof Line line) {
      List<Position> longest = Collections.max(line.paths(), Comparator.comparingInt(List::size));
      return longest.get(longest.size() / 2);
    }
    if (!(shape instanceof Area area)) {
      return (Position) shape;
    }
    Geometry largest =
        IntStream.range(0, area.geometry().getNumGeometries())
            .mapToObj(area.geometry()::getGeometryN)
            .max(Comparator.comparingDouble(Geometry::getArea))
            .orElseThrow();
    Coordinate center = largest.getCentroid().getCoordinate();
    Coordinate point =
        SimplePointInAreaLocator.isContained(center, largest)
            ? center
            : largest.getInteriorPoint().getCoordinate();
    return Position.ofLonLat(point.x, point.y);
  }
}
