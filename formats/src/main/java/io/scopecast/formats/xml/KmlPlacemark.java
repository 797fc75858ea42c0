package io.scopecast.formats.xml;

import com.google.common.collect.ImmutableMap;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.shape.CoordinateText;
import io.scopecast.formats.shape.Geometries;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/**
 * One placemark. Its coordinates stay text until its row is made, so that a mistake in them costs
 * only that row.
 */
final class KmlPlacemark {
  static final Set<String> TEXTS = Set.of("name", "description", "address", "time");

  private static final Pattern AROUND_COMMA = Pattern.compile("(?<=\\S)\\s++,\\s*+|,\\s++");
  private static final Pattern SPACE = Pattern.compile("\\s+");

  private final long line;
  private final String id;
  private final Map<String, Value> properties = new LinkedHashMap<>();
  private final List<Supplier<Shape>> shapes = new ArrayList<>();

  // Those of its tracks.
  private final List<String> times = new ArrayList<>();
  private final List<String> fixes = new ArrayList<>();

  KmlPlacemark(XmlFile xml) throws XMLStreamException {
    this.line = xml.line();
    this.id = xml.attribute("id");
    xml.forEachChild(this::visit);
  }

  long line() {
    return line;
  }

  boolean isTrack() {
    return !fixes.isEmpty();
  }

  /**
   * An id among the data is the publisher's. That of the element is often just made up by the
   * program that wrote it.
   */
  Row row(@Nullable String idName) {
    if (shapes.isEmpty() && !isTrack()) {
      throw Geometries.unusable("missing");
    }
    Value named =
        idName == null
            ? Stream.of("id", "ID", "Id")
                .filter(properties::containsKey)
                .findFirst()
                .map(properties::remove)
                .orElse(null)
            : properties.get(idName);
    Shape shape =
        isTrack()
            ? Line.of(fixes.stream().map(KmlPlacemark::fix).toList())
            : Geometries.union(shapes.stream().map(Supplier::get).toList());
    return new Row(
        line, named != null ? named.toString() : idName == null ? id : "", shape, properties);
  }

  List<Row> fixes(long track) {
    if (times.size() != fixes.size()) {
      throw new IllegalArgumentException(
          "its track has " + fixes.size() + " positions, and " + times.size() + " times");
    }
    return IntStream.range(0, fixes.size())
        .mapToObj(
            i ->
                new Row(
                    line,
                    "",
                    fix(fixes.get(i)),
                    ImmutableMap.of("track", Value.of("" + track), "time", Value.of(times.get(i)))))
        .toList();
  }

  private void visit(XmlFile xml) throws XMLStreamException {
    switch (xml.name()) {
      case "name", "description", "address" -> put(xml.name(), xml.text());
      case "TimeStamp" -> put("time", xml.text());
      case "SimpleData" -> put(xml.attribute("name"), xml.text());
      case "Data" -> {
        String name = xml.attribute("name");
        xml.forEachChild(child -> put(name, child.name().equals("value") ? child.text() : ""));
      }
      case "ExtendedData", "SchemaData", "MultiGeometry", "MultiTrack", "Track" ->
          xml.forEachChild(this::visit);
      case "when" -> times.add(xml.text());
      case "coord" -> fixes.add(xml.text());
      case "Point" -> {
        String text = coordinatesIn(xml);
        shapes.add(() -> Geometries.union(positions(text)));
      }
      case "LineString" -> {
        String text = coordinatesIn(xml);
        shapes.add(() -> Line.of(positions(text)));
      }
      case "LinearRing" -> addPolygon(List.of(coordinatesIn(xml)));
      case "Polygon" -> {
        List<String> rings = new ArrayList<>();
        xml.forEachChild(
            boundary -> {
              boolean isOuter = boundary.name().equals("outerBoundaryIs");
              if (isOuter || boundary.name().equals("innerBoundaryIs")) {
                boundary.forEachChild(
                    ring -> rings.add(isOuter ? 0 : rings.size(), coordinatesIn(ring)));
              }
            });
        addPolygon(rings);
      }
      default -> {
        // The rest is about how to draw it.
      }
    }
  }

  private void put(String name, String text) {
    if (!text.isEmpty() && !name.isEmpty()) {
      properties.putIfAbsent(name, Value.of(text));
    }
  }

  private void addPolygon(List<String> rings) {
    shapes.add(() -> Area.of(List.of(rings.stream().map(KmlPlacemark::positions).toList())));
  }

  private static String coordinatesIn(XmlFile xml) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    xml.forEachChild(child -> text.append(child.name().equals("coordinates") ? child.text() : ""));
    return text.toString();
  }

  /**
   * Commas part the numbers of a position, and white space the positions. People put spaces after
   * the commas too.
   */
  private static List<Position> positions(String text) {
    return SPACE
        .splitAsStream(AROUND_COMMA.matcher(text).replaceAll(","))
        .filter(tuple -> !tuple.isEmpty())
        .map(tuple -> position(tuple, tuple.split(",", 4)))
        .toList();
  }

  private static Position fix(String text) {
    return position(text, SPACE.split(text, 4));
  }

  private static Position position(String text, String[] numbers) {
    Position position =
        (numbers.length < 2 || numbers.length > 3)
            ? null
            : new Position(CoordinateText.number(numbers[0]), CoordinateText.number(numbers[1]));
    if (position == null || Double.isNaN(position.x() + position.y())) {
      throw new IllegalArgumentException(
          "'" + Messages.abbreviated(text) + "' is not a longitude and a latitude");
    }
    return position;
  }
}
