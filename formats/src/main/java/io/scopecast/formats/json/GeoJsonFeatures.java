package io.scopecast.formats.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.feature.Value;
import io.scopecast.formats.crs.CoordinateSystem;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Reading;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The members of GeoJSON features. */
public final class GeoJsonFeatures {
  private GeoJsonFeatures() {}

  /**
   * The coordinate system that a {@code crs} member names; or null if there is none, or the user
   * has named one.
   */
  public static @Nullable CoordinateSystem systemOf(JsonNode crs, Reading reading) {
    JsonNode about = crs.path("properties");
    String name = about.path(about.has("code") ? "code" : "name").asText(null);
    return (name == null || reading.options().crs() != null) ? null : CoordinateSystem.named(name);
  }

  /** Empty if the feature has none. */
  public static String idOf(JsonNode feature, @Nullable String property) {
    JsonNode id =
        (property == null && feature.hasNonNull("id"))
            ? feature.get("id")
            : feature.path("properties").path(requireNonNullElse(property, "id"));
    return id.asText("");
  }

  /**
   * Null is no value, and an array or object is kept as its JSON text, and marked as one.
   *
   * @param onNotFinite hears of each property that is NaN or infinite, and so is left out
   */
  public static Map<String, Value> properties(JsonNode object, Consumer<String> onNotFinite) {
    List<String> names = new ArrayList<>();
    List<Value> values = new ArrayList<>();
    BitSet json = new BitSet();
    for (Map.Entry<String, JsonNode> property : object.properties()) {
      if (!isFinite(property.getValue())) {
        onNotFinite.accept(property.getKey());
      } else if (!property.getValue().isNull()) {
        json.set(names.size(), property.getValue().isContainerNode());
        names.add(property.getKey());
        values.add(value(property.getValue()));
      }
    }
    return PropertyMap.of(names, values, json);
  }

  /** For a file, which has a warning for them. */
  public static Map<String, Value> properties(JsonNode object, Reading reading, long line) {
    return properties(
        object,
        name ->
            reading.warn(
                line,
                "left out '"
                    + Messages.abbreviated(name)
                    + "', which holds NaN or an infinite number"));
  }

  /** For a request or an export, in which nothing may be left out. */
  public static Map<String, Value> properties(JsonNode object) {
    return properties(
        object,
        name -> {
          throw new IllegalArgumentException(
              "'" + Messages.abbreviated(name) + "' holds a number that is not finite");
        });
  }

  private static boolean isFinite(JsonNode node) {
    for (JsonNode member : node) {
      if (!isFinite(member)) {
        return false;
      }
    }
    return !node.isFloatingPointNumber() || Double.isFinite(node.doubleValue());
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
