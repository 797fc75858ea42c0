package io.scopecast.core.admin;

import io.scopecast.core.Internal;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Describes a layer.
 *
 * @param id how reports name it; once it is dropped, a new layer may take its id
 * @param distribution for a layer of values, the layer of scopes that it uses; otherwise null
 * @param revision when it last changed
 * @param properties the names of its features' properties, and perhaps of some that were deleted
 */
public record LayerInfo(
    int id,
    String name,
    LayerKind kind,
    @Nullable String distribution,
    int size,
    long revision,
    List<String> properties) {

  /** The names so far, then those new in the features, up to a limit. */
  @Internal
  public static List<String> propertiesOf(List<String> soFar, List<Feature> features) {
    Set<String> names = new LinkedHashSet<>(soFar);
    List<String> last = List.of();
    for (int i = 0; i < features.size() && names.size() < Limits.MAX_PROPERTIES; i++) {
      List<String> next = PropertyMap.namesOf(features.get(i));
      if (!next.equals(last)) {
        names.addAll(next);
        last = next;
      }
    }
    return List.copyOf(names);
  }
}
