package io.scopecast.core.query;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Times in ISO 8601 that have an offset, and so name an instant. */
final class IsoTimes {
  // Java's own parser throws for each text that is no such time, which is too slow for a search.
  private static final Pattern FORM =
      Pattern.compile(
          "(\\d{4})-(\\d\\d)-(\\d\\d)[T ](\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d{1,9}))?)?"
              + "(Z|[-+]\\d\\d(?::?\\d\\d)?)");

  private static final int MIN_CHARS = "2024-05-21T14:30Z".length();

  private IsoTimes() {}

  /** Null if the text is no such time. */
  static @Nullable Instant instantOf(String text) {
    Matcher time = text.length() < MIN_CHARS ? null : FORM.matcher(text);
    if (time == null || !time.matches()) {
      return null;
    }
    String fraction = time.group(7);
    try {
      return LocalDateTime.of(
              field(time, 1),
              field(time, 2),
              field(time, 3),
              field(time, 4),
              field(time, 5),
              field(time, 6),
              fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9)))
          .toInstant(ZoneOffset.of(time.group(8)));
    } catch (DateTimeException notInTheCalendar) {
      return null;
    }
  }

  private static int field(Matcher time, int group) {
    String digits = time.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
