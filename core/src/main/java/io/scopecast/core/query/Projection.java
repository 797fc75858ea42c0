package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The properties that an answer carries. Ids and positions always come with it.
 *
 * @param names null for all of them
 */
public record Projection(@Nullable Set<String> names) {
  public static final Projection ALL = new Projection(null);

  private static final int SHORT_CHARS = 64;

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
    if (names == null) {
      return feature;
    }
    Map<String, Value> kept = new LinkedHashMap<>();
    for (String name : names) {
      Value value = feature.properties().get(name);
      if (value != null) {
        kept.put(name, value);
      }
    }
    return new Feature(feature.id(), feature.shape(), kept);
  }

  boolean isShort() {
    return names == null || names.stream().mapToInt(name -> 1 + name.length()).sum() <= SHORT_CHARS;
  }

  @Internal
  public boolean includes(Projection other) {
    return names == null || (other.names != null && names.containsAll(other.names));
  }

  @Internal
  public Projection plus(Projection other) {
    return names == null || other.names == null
        ? ALL
        : new Projection(
            Stream.concat(names.stream(), other.names.stream()).collect(Collectors.toSet()));
  }

  /** This projection with all that the filter looks at. */
  @Internal
  public Projection plus(Filter filter) {
    return plus(
        new Projection(filter.comparisons().map(Comparison::property).collect(Collectors.toSet())));
  }

  /** At least the properties of this projection that the other lacks. */
  @Internal
  public Projection minus(Projection other) {
    if (names == null || other.names == null) {
      return other.names == null ? of() : ALL;
    }
    return new Projection(
        names.stream().filter(name -> !other.names.contains(name)).collect(Collectors.toSet()));
  }
}
