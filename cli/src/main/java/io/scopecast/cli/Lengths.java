package io.scopecast.cli;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths as people type them. */
final class Lengths {
  private static final Pattern FORM = Pattern.compile("(\\d+(?:\\.\\d+)?(?:[eE]\\d{1,2})?)(m|km|)");

  private Lengths() {}

  /** A bare number is metres. */
  static double meters(String text, String option) {
    Matcher length = FORM.matcher(text);
    if (!length.matches()) {
      throw new IllegalArgumentException(
          option + ": '" + text + "' is not a length such as 500, 500m or 5km");
    }
    return Double.parseDouble(length.group(1)) * (length.group(2).equals("km") ? 1_000 : 1);
  }

  static String text(double meters) {
    return meters < 1_000
        ? String.format(Locale.ROOT, "%.0f m", meters)
        : String.format(Locale.ROOT, "%,.1f km", meters / 1_000);
  }
}
