package io.scopecast.core.admin;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Limits;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A write. It lands whole, as one revision, or not at all. */
public sealed interface Edit {
  /**
   * The property that says when a feature is deleted: an ISO 8601 time with an offset. It can be
   * written like any other, or by {@link Batch#withLifetime}.
   */
  String EXPIRES_AT = "scopecast_expires_at";

  String layer();

  static Batch put(String layer, Feature... features) {
    return new Batch(layer, List.of(features), List.of());
  }

  static Batch patch(String layer, Patch... patches) {
    return new Batch(layer, List.of(), List.of(), List.of(patches), null, null);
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
   * Adds or replaces some features, deletes others, and changes parts of others. An id may appear
   * only once. A value that comes with a shape also sets that scope in its layer's distribution.
   *
   * @param patches if the layer lacks one of their features, the batch fails with {@code NOT_FOUND}
   * @param lifetime as in {@link #withLifetime}; or null
   * @param unchangedSince as in {@link #ifUnchangedSince}; or null
   */
  record Batch(
      String layer,
      List<Feature> upserts,
      List<String> deletes,
      List<Patch> patches,
      @Nullable Duration lifetime,
      @Nullable Long unchangedSince)
      implements Edit {
    public Batch {
      if (lifetime != null
          && (lifetime.compareTo(Duration.ofMillis(1)) < 0
              || lifetime.toDays() > Limits.MAX_LIFETIME_DAYS)) {
        throw new IllegalArgumentException("a lifetime must be from a millisecond to 100 years");
      }
      if (unchangedSince != null && unchangedSince < 0) {
        throw new IllegalArgumentException("a revision cannot be negative");
      }
    }

    public Batch(String layer, List<Feature> upserts, List<String> deletes) {
      this(layer, upserts, deletes, List.of(), null, null);
    }

    /**
     * This batch, with each feature that it writes or patches to be deleted that long after the
     * commit.
     */
    public Batch withLifetime(Duration time) {
      return new Batch(layer, upserts, deletes, patches, time, unchangedSince);
    }

    /**
     * This batch, which fails with {@code FAILED_PRECONDITION} if a later revision has added,
     * changed or deleted a feature that it names.
     */
    public Batch ifUnchangedSince(long revision) {
      return new Batch(layer, upserts, deletes, patches, lifetime, revision);
    }
  }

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
