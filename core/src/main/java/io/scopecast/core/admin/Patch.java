package io.scopecast.core.admin;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A change to part of a feature. What it does not name stays as it is.
 *
 * @param changes the feature's id, the properties to add or replace, and its new shape or none
 * @param removed the properties to take away, which the feature need not have
 */
public record Patch(Feature changes, List<String> removed) {
  public Patch {
    removed = List.copyOf(removed);
    for (String name : removed) {
      if (changes.properties().containsKey(name)) {
        throw new IllegalArgumentException("the property '" + name + "' is both set and removed");
      }
    }
  }

  /** A patch that changes nothing yet. */
  public static Patch of(String id) {
    return new Patch(new Feature(id, null, Map.of()), List.of());
  }

  public Patch set(String name, Value value) {
    return new Patch(changes.with(name, value), removed);
  }

  public Patch remove(String name) {
    return new Patch(
        changes, Stream.concat(removed.stream(), Stream.of(name)).collect(toUnmodifiableList()));
  }
}
