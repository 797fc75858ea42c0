package io.scopecast.formats;

import io.scopecast.core.feature.Value;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The type that a piece of text spells. */
public enum ValueType {
  // A leading zero or plus sign marks a code, such as a postal code, which must stay as written.
  WHOLE("0|-?[1-9]\\d{0,17}", text -> Value.of(Long.parseLong(text))),
  REAL(
      "-?(0|[1-9]\\d{0,14})(\\.\\d+([eE][-+]?\\d{1,2})?)?",
      text -> Value.of(Double.parseDouble(text))),
  FLAG("(?i)true|false", text -> Value.of(Boolean.parseBoolean(text))),
  TEXT("(?s).*", Value::of);

  private final Pattern spelling;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Function<String, Value> parser;

  ValueType(String spelling, Function<String, Value> parser) {
    this.spelling = Pattern.compile(spelling);
    this.parser = parser;
  }

  /** The narrowest type that all the texts spell, leaving empty ones aside. */
  public static ValueType of(List<String> texts) {
    return Arrays.stream(values())
        .filter(
            type -> texts.stream().allMatch(t -> t.isEmpty() || type.spelling.matcher(t).matches()))
        .findFirst()
        .orElseThrow();
  }

  public Value parse(String text) {
    return text.isEmpty() ? Value.of(text) : parser.apply(text);
  }
}
