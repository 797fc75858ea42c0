package io.scopecast.formats.crs;

import java.util.HashMap;
import java.util.Map;

/**
 * A projection and its parameters, under PROJ's names, in degrees and metres.
 *
 * @param axes the directions of x and y by their initials, such as "en" for east and north
 */
record Parameters(String method, String axes, Map<String, Double> values) {
  /** From text such as "proj=tmerc axis=wsu lon_0=15". Other values that are words are dropped. */
  static Parameters parse(String text) {
    Map<String, String> words = new HashMap<>();
    Map<String, Double> values = new HashMap<>();
    for (String pair : text.split(" ", -1)) {
      String[] sides = pair.split("=", 2);
      if (Character.isLetter(sides[1].charAt(0))) {
        words.put(sides[0], sides[1]);
      } else {
        values.put(sides[0], Double.valueOf(sides[1]));
      }
    }
    return new Parameters(
        words.getOrDefault("proj", ""), words.getOrDefault("axis", "en").substring(0, 2), values);
  }

  boolean isGeographic() {
    return method.equals("longlat");
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  /** Zero if it is not given. */
  double get(String name) {
    return values.getOrDefault(name, 0.0);
  }

  double radians(String name) {
    return Math.toRadians(get(name));
  }

  double scale() {
    return values.getOrDefault("k", 1.0);
  }
}
