package io.scopecast.core.internal;

import java.util.regex.Pattern;

/**
 * Decimal numbers as users type them. Java's own parser also takes NaN, hexadecimal and suffixes.
 */
public final class Decimals {
  private static final Pattern FORM =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");

  private Decimals() {}

  /** NaN if the text is no such number. */
  public static double parse(String text) {
    return FORM.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
  }
}
