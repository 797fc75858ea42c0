package io.scopecast.client.cache;

import java.util.Locale;
import java.util.Map;

/** Finds a choice by the name that a user typed. */
final class Names {
  private Names() {}

  static <T> T lookUp(String what, Map<String, T> byName, String name) {
    T found = byName.get(name.toLowerCase(Locale.ROOT).replace('_', '-'));
    if (found == null) {
      throw new IllegalArgumentException(
          "there is no "
              + what
              + " '"
              + name
              + "'; there are: "
              + String.join(", ", byName.keySet()));
    }
    return found;
  }
}
