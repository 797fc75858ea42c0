package io.scopecast.formats.reading;

import io.scopecast.core.feature.Value;
import java.util.List;
import java.util.stream.Stream;

/**
 * The type that a piece of text spells. Large files ask this of every cell, so it uses no patterns.
 */
public enum ValueType {
  WHOLE,
  REAL,
  FLAG,
  TEXT;

  private static final int MAX_WHOLE_DIGITS = 18;
  private static final int MAX_DIGITS_BEFORE_POINT = 15;

  /** The narrowest type that all the texts spell, leaving empty ones aside. */
  public static ValueType of(List<String> texts) {
    return Stream.of(WHOLE, REAL, FLAG)
        .filter(type -> texts.stream().allMatch(text -> text.isEmpty() || type.spells(text)))
        .findFirst()
        .orElse(TEXT);
  }

  public static ValueType of(Value value) {
    if (value instanceof Value.Whole) {
      return WHOLE;
    }
    if (value instanceof Value.Real) {
      return REAL;
    }
    return value instanceof Value.Flag ? FLAG : TEXT;
  }

  public Value parse(String text) {
    return switch (text.isEmpty() ? TEXT : this) {
      case WHOLE -> Value.of(Long.parseLong(text));
      case REAL -> Value.of(Double.parseDouble(text));
      case FLAG -> Value.of(Boolean.parseBoolean(text));
      case TEXT -> Value.of(text);
    };
  }

  public boolean spells(String text) {
    return switch (this) {
      case WHOLE -> endOfInteger(text, MAX_WHOLE_DIGITS) == text.length() && !text.equals("-0");
      case REAL -> isReal(text);
      case FLAG -> text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
      case TEXT -> true;
    };
  }

  private static boolean isReal(String text) {
    int point = endOfInteger(text, MAX_DIGITS_BEFORE_POINT);
    if (!text.startsWith(".", point)) {
      return point == text.length();
    }
    int end = endOfDigits(text, point + 1);
    return end > point + 1
        && (end == text.length() || text.substring(end).matches("[eE][-+]?\\d{1,2}"));
  }

  /**
   * -1 if the text starts with none. A leading zero or plus sign marks a code, which must stay as
   * written.
   */
  private static int endOfInteger(String text, int maxDigits) {
    int start = text.startsWith("-") ? 1 : 0;
    int end = endOfDigits(text, start);
    int digits = end - start;
    return digits == 0 || digits > maxDigits || (digits > 1 && text.charAt(start) == '0')
        ? -1
        : end;
  }

  private static int endOfDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
