package io.scopecast.formats;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Shape;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A FeatureCollection, an array of features, or features one after another. It is read a feature at
 * a time.
 */
final class GeoJsonFile {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String FEATURES = "features";

  /** RFC 8142 puts it before each feature. */
  static final char RECORD_SEPARATOR = '\u001E';

  /** Hears of each feature, with the line on which it starts. */
  interface Visitor {
    void visit(long line, JsonNode feature);
  }

  private final TextFile file;
  private final ObjectNode members = JSON.createObjectNode();
  private boolean isCollection;

  /** Reads all members but the features, since {@code crs} may come after them. */
  GeoJsonFile(TextFile file) throws IOException {
    this.file = file;
    try (JsonParser json = parser(file.skim())) {
      if (json.nextToken() == JsonToken.START_OBJECT) {
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
          if (json.nextToken() == JsonToken.START_ARRAY && name.equals(FEATURES)) {
            isCollection = true;
            json.skipChildren();
          } else {
            members.set(name, json.readValueAsTree());
          }
        }
        if (!isCollection && !members.has("geometry")) {
          throw new IllegalArgumentException("it is not a GeoJSON FeatureCollection or Feature");
        }
      }
    }
  }

  JsonNode member(String name) {
    return members.path(name);
  }

  List<Row> rows(Reading reading) throws IOException {
    Placement placement = new Placement(reading, systemOf(member("crs")));
    String idName = reading.options().idColumn();
    List<Row> rows = new ArrayList<>();
    forEach(
        (line, feature) ->
            reading.row(
                line,
                () -> {
                  Shape shape = placement.place(Geometries.of(feature.path("geometry")));
                  rows.add(new Row(line, idOf(feature, idName), shape, properties(feature)));
                }));
    if (idName != null && !rows.isEmpty() && rows.stream().allMatch(row -> row.id().isEmpty())) {
      throw new IllegalArgumentException("no feature has the property '" + idName + "'");
    }
    return rows;
  }

  void forEach(Visitor visitor) throws IOException {
    try (JsonParser json = parser(file.open())) {
      while (json.nextToken() != null) {
        if (json.isExpectedStartArrayToken()) {
          visitArray(json, visitor);
        } else if (isCollection) {
          visitCollection(json, visitor);
        } else {
          visitor.visit(json.currentTokenLocation().getLineNr(), json.readValueAsTree());
        }
      }
    }
  }

  /** The coordinate system that a {@code crs} member names, if any. */
  static @Nullable String systemOf(JsonNode crs) {
    JsonNode about = crs.path("properties");
    return about.path(about.has("code") ? "code" : "name").asText(null);
  }

  /** Empty if the feature has none. */
  static String idOf(JsonNode feature, @Nullable String property) {
    JsonNode id =
        property == null && feature.hasNonNull("id")
            ? feature.get("id")
            : feature.path("properties").path(requireNonNullElse(property, "id"));
    return id.asText("");
  }

  /** Null is no value, and an array or object is kept as its JSON text, and marked as one. */
  static Map<String, Value> properties(JsonNode feature) {
    List<String> names = new ArrayList<>();
    List<Value> values = new ArrayList<>();
    BitSet json = new BitSet();
    for (Map.Entry<String, JsonNode> property : feature.path("properties").properties()) {
      if (!property.getValue().isNull()) {
        json.set(names.size(), property.getValue().isContainerNode());
        names.add(property.getKey());
        values.add(value(property.getValue()));
      }
    }
    return PropertyMap.of(names, values, json);
  }

  private static void visitCollection(JsonParser json, Visitor visitor) throws IOException {
    boolean found = false;
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      if (json.nextToken() == JsonToken.START_ARRAY && name.equals(FEATURES)) {
        visitArray(json, visitor);
        found = true;
      } else {
        json.skipChildren();
      }
    }
    if (!found) {
      throw new IllegalArgumentException(
          "line "
              + json.currentTokenLocation().getLineNr()
              + ": something else follows the FeatureCollection");
    }
  }

  private static void visitArray(JsonParser json, Visitor visitor) throws IOException {
    while (json.nextToken() != JsonToken.END_ARRAY) {
      visitor.visit(json.currentTokenLocation().getLineNr(), json.readValueAsTree());
    }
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

  private static JsonParser parser(Reader text) throws IOException {
    return JSON.createParser(
        new java.io.FilterReader(text) {
          @Override
          public int read(char[] into, int offset, int length) throws IOException {
            int count = super.read(into, offset, length);
            for (int i = offset; i < offset + count; i++) {
              into[i] = into[i] == RECORD_SEPARATOR ? ' ' : into[i];
            }
            return count;
          }
        });
  }
}
