package io.scopecast.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.core.admin.Patch;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.json.GeoJsonFeatures;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.UniqueNames;
import io.scopecast.formats.shape.Placement;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Features that a program sends as GeoJSON. Unlike in a file, every one of them must be usable. */
public final class GeoJsonBody {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(com.fasterxml.jackson.databind.DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private GeoJsonBody() {}

  /**
   * Reads a Feature or a FeatureCollection. A feature without an id gets one made from all its
   * text, so that sending it again is safe.
   */
  public static List<Feature> read(byte[] body) {
    UniqueNames madeIds = new UniqueNames();
    return each(parse(body), (node, placement) -> feature(node, placement, madeIds));
  }

  /**
   * Reads a Feature or a FeatureCollection as changes. A property that is null is removed, and
   * without a geometry the shape stays.
   */
  public static List<Patch> patches(byte[] body) {
    return each(
        parse(body),
        (node, placement) -> patchOf(node, GeoJsonFeatures.idOf(node, null), placement));
  }

  /** As {@link #patches}, for one feature whose id is known. It needs no type. */
  public static Patch patch(byte[] body, String id) {
    JsonNode root = parse(body);
    if (!root.path("properties").isObject() && !root.has("geometry")) {
      throw new IllegalArgumentException(
          "the body needs \"properties\" or \"geometry\", as in {\"properties\": {\"bikes\": 3}}");
    }
    if (root.hasNonNull("id") && !root.get("id").asText().equals(id)) {
      throw new IllegalArgumentException("the body has another id than the path");
    }
    return patchOf(root, id, placementOf(root));
  }

  static Patch patchOf(JsonNode node, String id, Placement placement) {
    if (id.isEmpty()) {
      throw new IllegalArgumentException("it has no id");
    }
    JsonNode properties = node.path("properties");
    return new Patch(
        new Feature(id, shapeOf(node, placement), GeoJsonFeatures.properties(properties)),
        properties
            .propertyStream()
            .filter(property -> property.getValue().isNull())
            .map(Map.Entry::getKey)
            .toList());
  }

  private static Placement placementOf(JsonNode root) {
    return new Placement(
        Reading.strict(), GeoJsonFeatures.systemOf(root.path("crs"), Reading.strict()));
  }

  private static @Nullable Shape shapeOf(JsonNode node, Placement placement) {
    Shape given = LayerFile.shapeOf(node);
    return given == null || given instanceof CellIds ? given : placement.place(given);
  }

  private static <T> List<T> each(JsonNode root, BiFunction<JsonNode, Placement, T> read) {
    boolean isCollection = root.path("features").isArray();
    if (!isCollection && !root.path("type").asText().equals("Feature")) {
      throw new IllegalArgumentException("the body must be a GeoJSON Feature or FeatureCollection");
    }
    Placement placement = placementOf(root);
    List<T> features = new ArrayList<>();
    for (JsonNode node : isCollection ? root.get("features") : List.of(root)) {
      try {
        features.add(read.apply(node, placement));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "feature no. " + (features.size() + 1) + ": " + e.getMessage(), e);
      }
    }
    return features;
  }

  private static Feature feature(JsonNode node, Placement placement, UniqueNames madeIds) {
    Shape shape = shapeOf(node, placement);
    String id = GeoJsonFeatures.idOf(node, null);
    if (id.isEmpty() && (shape == null || shape instanceof CellIds)) {
      throw new IllegalArgumentException("it has neither an id nor a geometry");
    }
    return new Feature(
        id.isEmpty() ? madeIds.claim(FeatureIds.digest(node.toString().getBytes(UTF_8))) : id,
        shape,
        GeoJsonFeatures.properties(node.path("properties")));
  }

  private static JsonNode parse(byte[] body) {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      throw new IllegalArgumentException("the body: " + Messages.describe(e), e);
    }
  }
}
