package io.scopecast.formats.shape;

import io.scopecast.core.space.Position;
import io.scopecast.formats.reading.ValueType;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Coordinates as people write them. */
public final class CoordinateText {
  private static final String NUMBER = "\\d+(?:[.,]\\d+)?";
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d{1,3})?");
  private static final Pattern ANGLE =
      Pattern.compile(
          "([-+NSEW]?) ?(%1$s) ?[°º]?(?: ?(?<=[°º ])(%1$s) ?['′’](?: ?(%1$s) ?(?:[\"″”]|''))?)? ?([NSEW]?)"
              .formatted(NUMBER));
  private static final Pattern BRACKETS = Pattern.compile("^[(\\[]\\s*|\\s*[)\\]]$");

  /** From the surest separator to the least sure, since a comma may be a decimal one. */
  private static final List<Pattern> SEPARATORS =
      Stream.of(";", ",\\s+", ",", "\\s+").map(Pattern::compile).toList();

  private CoordinateText() {}

  /** A decimal, with a point or a comma, or degrees with minutes and a hemisphere; else NaN. */
  public static double number(String text) {
    // Nearly every cell is like this, and needs no pattern.
    if (ValueType.REAL.spells(text)) {
      return Double.parseDouble(text);
    }
    String plain = text.replace('\u2212', '-').replace('\u00A0', ' ').strip();
    if (DECIMAL.matcher(plain).matches()) {
      return decimal(plain);
    }
    Matcher angle = ANGLE.matcher(plain);
    if (!angle.matches()) {
      return Double.NaN;
    }
    double degrees =
        decimal(angle.group(2)) + decimal(angle.group(3)) / 60 + decimal(angle.group(4)) / 3_600;
    return (angle.group(1) + angle.group(5)).matches(".*[-SW].*") ? -degrees : degrees;
  }

  /** The two numbers in a cell, in its order; or null. */
  public static @Nullable Position pair(String text) {
    String bare = BRACKETS.matcher(text).replaceAll("");
    for (Pattern separator : SEPARATORS) {
      String[] parts = separator.split(bare, -1);
      if (parts.length == 2 && !Double.isNaN(number(parts[0]) + number(parts[1]))) {
        return new Position(number(parts[0]), number(parts[1]));
      }
    }
    return null;
  }

  private static double decimal(@Nullable String text) {
    return text == null ? 0 : Double.parseDouble(text.replace(',', '.'));
  }
}
