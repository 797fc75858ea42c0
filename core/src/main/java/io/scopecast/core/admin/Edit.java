package io.scopecast.core.admin;

import io.scopecast.core.feature.Feature;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A write. It lands whole, as one revision, or not at all. */
public sealed interface Edit {
  String layer();

  static Batch put(String layer, Feature... features) {
    return new Batch(layer, List.of(features), List.of());
  }

  static Batch delete(String layer, String... ids) {
    return new Batch(layer, List.of(), List.of(ids));
  }

  /**
   * Creates an empty layer.
   *
   * @param distribution as in {@link Import}
   */
  record CreateLayer(String layer, LayerKind kind, @Nullable String distribution) implements Edit {
    public CreateLayer(String layer, LayerKind kind) {
      this(layer, kind, null);
    }
  }

  /** Removes a layer with its features, and the distribution that was made for it alone. */
  record DropLayer(String layer) implements Edit {}

  /**
   * Adds or replaces some features and deletes others. An id may appear only once. A value that
   * comes with a shape also sets that scope in its layer's distribution.
   */
  record Batch(String layer, List<Feature> upserts, List<String> deletes) implements Edit {}

  /**
   * Makes a layer hold exactly these features, and creates it if need be. If values come with
   * shapes, those become the scopes of their layer's distribution.
   *
   * @param distribution for a layer of values, the layer of scopes that it uses; null keeps the one
   *     that it has, or makes one named after it
   */
  record Import(String layer, LayerKind kind, @Nullable String distribution, List<Feature> features)
      implements Edit {
    public Import(String layer, LayerKind kind, List<Feature> features) {
      this(layer, kind, null, features);
    }
  }
}
