package io.scopecast.formats;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.grid.S2Grid;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a FeatureCollection, or one Feature, of points or polygons. */
final class GeoJsonReader {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private static final Pattern WGS_84 = Pattern.compile(".*(CRS84|\\b4326)");

  private GeoJsonReader() {}

  static JsonNode parse(Reader text) throws IOException {
    return JSON.readTree(text);
  }

  static List<Feature> read(JsonNode root) {
    String crs = root.path("crs").path("properties").path("name").asText("CRS84");
    if (!WGS_84.matcher(crs).matches()) {
      throw new IllegalArgumentException(
          "its coordinates are in " + crs + "; convert them to WGS 84");
    }
    Iterable<JsonNode> nodes =
        switch (root.path("type").asText()) {
          case "FeatureCollection" -> root.path("features");
          case "Feature" -> List.of(root);
          default ->
              throw new IllegalArgumentException(
                  "it is not a GeoJSON FeatureCollection or Feature");
        };
    return features(nodes, false);
  }

  /**
   * A feature's id is its {@code id} member, its {@code id} property, or its number from 1.
   *
   * @param exported whether a feature may have cells, or nothing, in place of a geometry
   */
  static List<Feature> features(Iterable<JsonNode> nodes, boolean exported) {
    List<Feature> features = new ArrayList<>();
    for (JsonNode node : nodes) {
      int number = features.size() + 1;
      try {
        JsonNode id = node.hasNonNull("id") ? node.get("id") : node.path("properties").path("id");
        features.add(
            new Feature(
                id.asText("").isEmpty() ? Integer.toString(number) : id.asText(),
                exported && !node.hasNonNull("geometry")
                    ? cells(node)
                    : shape(node.path("geometry")),
                properties(node.path("properties"))));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("feature " + number + ": " + e.getMessage(), e);
      }
    }
    return features;
  }

  private static @Nullable Shape cells(JsonNode feature) {
    return feature.has("cells")
        ? new CellIds(each(feature.get("cells"), token -> S2Grid.parseToken(token.asText())))
        : null;
  }

  private static Shape shape(JsonNode geometry) {
    JsonNode coordinates = geometry.path("coordinates");
    String type = geometry.path("type").asText("missing");
    return switch (type) {
      case "Point" -> position(coordinates);
      case "Polygon" -> Area.of(List.of(rings(coordinates)));
      case "MultiPolygon" -> Area.of(each(coordinates, GeoJsonReader::rings));
      default ->
          throw new IllegalArgumentException(
              "its geometry is " + type + ", and must be a Point, Polygon or MultiPolygon");
    };
  }

  private static List<List<Position>> rings(JsonNode polygon) {
    return each(polygon, ring -> each(ring, GeoJsonReader::position));
  }

  private static <T> List<T> each(JsonNode array, Function<JsonNode, T> read) {
    List<T> items = new ArrayList<>();
    array.forEach(item -> items.add(read.apply(item)));
    return items;
  }

  private static Position position(JsonNode pair) {
    if (!pair.path(0).isNumber() || !pair.path(1).isNumber()) {
      throw new IllegalArgumentException("a position must be two numbers, [lon, lat]");
    }
    return Position.ofLonLat(pair.get(0).doubleValue(), pair.get(1).doubleValue());
  }

  /** Null is no value, and an array or object is kept as its JSON text. */
  private static Map<String, Value> properties(JsonNode object) {
    Map<String, Value> properties = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> property : object.properties()) {
      if (!property.getValue().isNull()) {
        properties.put(property.getKey(), value(property.getValue()));
      }
    }
    return properties;
  }

  private static Value value(JsonNode node) {
    if (node.isIntegralNumber() && node.canConvertToLong()) {
      return Value.of(node.longValue());
    }
    if (node.isFloatingPointNumber()) {
      return Value.of(node.doubleValue());
    }
    if (node.isBoolean()) {
      return Value.of(node.booleanValue());
    }
    return Value.of(node.isTextual() ? node.textValue() : node.toString());
  }
}
