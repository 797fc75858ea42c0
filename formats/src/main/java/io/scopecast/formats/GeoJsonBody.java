package io.scopecast.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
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
    JsonNode root = parse(body);
    boolean isCollection = root.path("features").isArray();
    if (!isCollection && !root.path("type").asText().equals("Feature")) {
      throw new IllegalArgumentException("the body must be a GeoJSON Feature or FeatureCollection");
    }
    Placement placement =
        new Placement(
            Reading.strict(), GeoJsonFeatures.systemOf(root.path("crs"), Reading.strict()));
    UniqueNames madeIds = new UniqueNames();
    List<Feature> features = new ArrayList<>();
    for (JsonNode node : isCollection ? root.get("features") : List.of(root)) {
      try {
        features.add(feature(node, placement, madeIds));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "feature no. " + (features.size() + 1) + ": " + e.getMessage(), e);
      }
    }
    return features;
  }

  private static Feature feature(JsonNode node, Placement placement, UniqueNames madeIds) {
    Shape given = LayerFile.shapeOf(node);
    Shape shape = given == null || given instanceof CellIds ? given : placement.place(given);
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
