package io.scopecast.core.data;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.layer.LayerKind;
import java.util.List;

/** A write. It lands whole, as one revision, or not at all. */
public sealed interface Edit {
  String layer();

  static Batch put(String layer, Feature... features) {
    return new Batch(layer, List.of(features), List.of());
  }

  static Batch delete(String layer, String... ids) {
    return new Batch(layer, List.of(), List.of(ids));
  }

  /** Creates an empty layer. */
  record CreateLayer(String layer, LayerKind kind) implements Edit {}

  /** Removes a layer with its features. */
  record DropLayer(String layer) implements Edit {}

  /** Adds or replaces some features and deletes others. An id may appear only once. */
  record Batch(String layer, List<Feature> upserts, List<String> deletes) implements Edit {}

  /** Makes a layer hold exactly these features, and creates it if need be. */
  record Import(String layer, LayerKind kind, List<Feature> features) implements Edit {}
}
