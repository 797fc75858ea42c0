package io.scopecast.formats.json;

import com.google.common.collect.Sets;
import java.util.HashSet;
import java.util.Set;

/** Tells whether the members of an object are records of one form, each under its id. */
final class Siblings {
  private static final int MAX_NAMES = 64;
  private static final int MANY = 8;

  private final Set<String> names = new HashSet<>();
  private Set<String> first = Set.of();
  private long count;
  private long alike;

  /** {@code inner} has the names within the member, and is empty unless that is an object. */
  void note(String name, Set<String> inner) {
    if (names.size() < MAX_NAMES) {
      names.add(name);
    }
    first = first.isEmpty() ? inner : first;
    count++;
    alike +=
        2 * Sets.intersection(first, inner).size() > Math.min(first.size(), inner.size()) ? 1 : 0;
  }

  boolean areRecords() {
    return count > 1 && 10 * alike >= 9 * count;
  }

  boolean areMany() {
    return count > MANY;
  }

  Set<String> names() {
    return names;
  }
}
