package io.scopecast.emulator.study;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A value for each parameter of a study. */
public record Settings(SortedMap<String, String> values) {
  /** These settings with others in place, given as {@code "name=value name=value"}. */
  public Settings with(String changes) {
    Settings changed = this;
    for (String change : changes.isBlank() ? new String[0] : changes.strip().split(" +", -1)) {
      changed =
          changed.with(
              change.substring(0, change.indexOf('=')), change.substring(change.indexOf('=') + 1));
    }
    return changed;
  }

  public Settings with(String name, String value) {
    text(name);
    SortedMap<String, String> changed = new TreeMap<>(values);
    changed.put(name, value);
    return new Settings(changed);
  }

  String text(String name) {
    String value = values.get(name);
    if (value == null) {
      throw new IllegalArgumentException("there is no parameter '" + name + "'");
    }
    return value;
  }

  boolean has(String name) {
    return !text(name).isEmpty();
  }

  double number(String name, double min, double max) {
    double number =
        text(name).matches("\\d+(\\.\\d+)?([eE]\\d+)?")
            ? Double.parseDouble(text(name))
            : Double.NaN;
    if (!(number >= min && number <= max)) {
      throw new IllegalArgumentException(
          "--%s must be a number from %s to %s, not '%s'"
              .formatted(name, plain(min), plain(max), text(name)));
    }
    return number;
  }

  int whole(String name, int min, int max) {
    double number = number(name, min, max);
    if (number != Math.rint(number)) {
      throw new IllegalArgumentException(
          "--" + name + " must be a whole number, not '" + text(name) + "'");
    }
    return (int) number;
  }

  /** One of an enum's constants, each typed in lower case with hyphens. */
  <E extends Enum<E>> E choice(String name, Class<E> type) {
    List<String> names =
        Stream.of(type.getEnumConstants())
            .map(e -> e.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    int index = names.indexOf(text(name).toLowerCase(Locale.ROOT).replace(".", ""));
    if (index < 0) {
      throw new IllegalArgumentException(
          "--"
              + name
              + " must be one of "
              + String.join(", ", names)
              + ", not '"
              + text(name)
              + "'");
    }
    return type.getEnumConstants()[index];
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
