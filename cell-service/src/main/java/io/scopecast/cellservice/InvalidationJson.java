package io.scopecast.cellservice;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.internal.report.ChangedPlaces;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.space.Space;
import io.scopecast.formats.GeoJsonWriter;

/** An invalidation over HTTP, with its tiles and bit sequences turned into boxes. */
final class InvalidationJson {
  private InvalidationJson() {}

  /** What a cache at revision {@code since} must hear of it. */
  static ObjectNode of(Invalidation invalidation, long since) {
    ObjectNode json =
        JsonNodeFactory.instance.objectNode().put("revision", invalidation.revision());
    ArrayNode changes = json.putArray("changes");
    if (!(invalidation.since(Space.EARTH, since) instanceof ChangedPlaces.Listed listed)) {
      return json.put("reset", true);
    }
    listed
        .byLayer()
        .forEach(
            (layerId, boxes) ->
                changes
                    .addObject()
                    .put("layer_id", layerId)
                    .putArray("boxes")
                    .addAll(boxes.stream().map(GeoJsonWriter::box).toList()));
    return json.put("reset", false);
  }
}
