package io.scopecast.core.admin;

import io.scopecast.core.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Describes a layer.
 *
 * @param id how reports name it; once it is dropped, a new layer may take its id
 * @param distribution for a layer of values, the layer of scopes that it uses; otherwise null
 * @param revision when it last changed
 * @param properties the names of its features' properties, and perhaps of some that were deleted
 * @param following null unless the layer follows a table or a feed
 */
public record LayerInfo(
    int id,
    String name,
    LayerKind kind,
    @Nullable String distribution,
    int size,
    long revision,
    List<String> properties,
    @Nullable Following following) {
  public LayerInfo(
      int id,
      String name,
      LayerKind kind,
      @Nullable String distribution,
      int size,
      long revision,
      List<String> properties) {
    this(id, name, kind, distribution, size, revision, properties, null);
  }

  @Internal
  public LayerInfo with(@Nullable Following other) {
    return new LayerInfo(id, name, kind, distribution, size, revision, properties, other);
  }
}
