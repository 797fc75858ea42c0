package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The properties that an answer carries. Ids and positions always come with it.
 *
 * @param names null for all of them
 */
public record Projection(@Nullable Set<String> names) {
  public static final Projection ALL = new Projection(null);

  public Projection {
    if (names != null) {
      names = names.isEmpty() ? Set.of() : Collections.unmodifiableSet(new TreeSet<>(names));
    }
  }

  public static Projection of(String... names) {
    return new Projection(new HashSet<>(Arrays.asList(names)));
  }

  @Internal
  public Feature apply(Feature feature) {
    return names == null
        ? feature
        : new Feature(feature.id(), feature.shape(), PropertyMap.of(feature).select(names));
  }
}
