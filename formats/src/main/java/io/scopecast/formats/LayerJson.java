package io.scopecast.formats;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.Following;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.formats.reading.Messages;
import java.util.Arrays;
import java.util.List;

/** Layers and writes as the command and the HTTP API tell of them. */
public final class LayerJson {
  private LayerJson() {}

  public static ObjectNode of(LayerInfo layer) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", layer.name())
            .put("layer_id", layer.id())
            .put("kind", layer.kind().toString())
            .put("features", layer.size())
            .put("revision", layer.revision())
            .put("distribution", layer.distribution());
    layer.properties().forEach(json.putArray("properties")::add);
    Following following = layer.following();
    if (following != null) {
      json.putObject("following")
          .put("source", following.source())
          .put(
              "age_seconds",
              following.age() == null ? null : Double.valueOf(following.age().toMillis() / 1e3))
          .put("active", following.active());
    }
    return json;
  }

  public static ObjectNode of(String layer, EditResult result) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("layer", layer)
            .put("revision", result.version().revision())
            .put("upserted", result.upserted())
            .put("deleted", result.deleted());
    result.warnings().forEach(json.putArray("warnings")::add);
    return json;
  }

  public static LayerKind kindNamed(String name) {
    return Arrays.stream(LayerKind.values())
        .filter(kind -> kind.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "kind must be one of %s, not '%s'"
                        .formatted(List.of(LayerKind.values()), Messages.abbreviated(name))));
  }
}
