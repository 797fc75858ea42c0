package io.scopecast.cellservice;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import io.scopecast.serving.HttpCall;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An interest over HTTP: a JSON array of parts, with boxes where gRPC has tiles. */
final class InterestText {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private static final List<String> MEMBERS =
      List.of("layer_id", "boxes", "where", "select", "urgent");

  private InterestText() {}

  /** Null if the call names no interest. */
  static @Nullable Interest of(HttpCall call) {
    return call.parameter("interest").map(InterestText::parse).orElse(null);
  }

  private static Interest parse(String text) {
    JsonNode parts;
    try {
      parts = JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("interest is not JSON", e);
    }
    require(parts.isArray(), "must be an array of parts");
    return new Interest(parts.valueStream().map(InterestText::partOf).toList(), 0);
  }

  private static Interest.Part partOf(JsonNode part) {
    part.fieldNames()
        .forEachRemaining(
            name ->
                require(
                    MEMBERS.contains(name),
                    "has no member '" + name + "'; there are: " + String.join(", ", MEMBERS)));
    require(part.path("layer_id").isInt(), "needs a layer_id in each part");
    require(
        part.path("boxes").isArray() && !part.get("boxes").isEmpty(), "needs boxes in each part");
    require(!part.has("where") || part.get("where").isTextual(), "needs where to be text");
    require(
        !part.has("urgent") || part.get("urgent").isBoolean(), "needs urgent to be true or false");
    List<Box> boxes =
        part.get("boxes").valueStream().flatMap(box -> boxOf(box).unwrapped().stream()).toList();
    return new Interest.Part(
        new View(
            part.get("layer_id").intValue(),
            Filter.parse(part.path("where").asText()),
            projectionOf(part.path("select"))),
        Cover.of(Space.EARTH, boxes, Interest.MAX_TILES),
        part.path("urgent").booleanValue());
  }

  private static Box boxOf(JsonNode sides) {
    require(
        sides.isArray()
            && sides.size() == 4
            && sides
                .valueStream()
                .allMatch(side -> side.isNumber() && Double.isFinite(side.doubleValue()))
            && sides.get(1).doubleValue() <= sides.get(3).doubleValue(),
        "needs each box to be [west, south, east, north]");
    // A reach is rounded outward, and so may lie just past the edge of the map.
    return new Box(
        side(sides, 0, 180), side(sides, 1, 90), side(sides, 2, 180), side(sides, 3, 90));
  }

  private static double side(JsonNode sides, int index, double limit) {
    double degrees = sides.get(index).doubleValue();
    require(Math.abs(degrees) < limit + 1, "has a box that is not in degrees: " + sides);
    return Math.max(-limit, Math.min(limit, degrees));
  }

  private static Projection projectionOf(JsonNode names) {
    if (names.isMissingNode()) {
      return Projection.ALL;
    }
    require(
        names.isArray() && names.valueStream().allMatch(JsonNode::isTextual),
        "needs select to be an array of names");
    return Projection.of(names.valueStream().map(JsonNode::textValue).toArray(String[]::new));
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException("interest " + otherwise);
    }
  }
}
