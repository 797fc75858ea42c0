package io.scopecast.formats;

import java.util.HashMap;
import java.util.Map;

/** Tells repeated names apart: a, a_2, a_3. */
final class UniqueNames {
  private final Map<String, Integer> claims = new HashMap<>();

  String claim(String name) {
    String unique = name;
    while (claims.putIfAbsent(unique, 1) != null) {
      unique = name + "_" + claims.merge(name, 1, Integer::sum);
    }
    return unique;
  }
}
