package io.scopecast.cli;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Durations as people type them. */
final class Durations {
  private static final Pattern FORM = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?)(ms|s|m|h|d|)");

  private Durations() {}

  /** A bare number is seconds. */
  static Duration parse(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      throw new CommandLine.TypeConversionException(
          "'" + text + "' is not a duration such as 500ms, 20s or 5m");
    }
    double unitNanos =
        switch (form.group(2)) {
          case "ms" -> 1e6;
          case "m" -> 60e9;
          case "h" -> 3600e9;
          case "d" -> 86400e9;
          default -> 1e9;
        };
    return Duration.ofNanos(Math.round(Double.parseDouble(form.group(1)) * unitNanos));
  }

  /** In the largest unit of which it has two. */
  static String brief(Duration time) {
    if (time.toHours() >= 2) {
      return time.toDays() >= 2 ? time.toDays() + " days" : time.toHours() + " h";
    }
    return time.toMinutes() >= 2
        ? time.toMinutes() + " min"
        : Math.round(time.toMillis() / 1e3) + " s";
  }
}
