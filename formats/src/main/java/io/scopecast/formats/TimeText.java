package io.scopecast.formats;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.shape.CoordinateText;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as people and programs write them. One without a zone is taken to be UTC. */
final class TimeText {
  private static final Pattern SINCE_1970 = Pattern.compile("\\d{1,19}([.,]\\d+)?");
  private static final Pattern COMPACT =
      Pattern.compile("((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)T?(\\d\\d)(\\d\\d)(\\d\\d)(Z?)");
  private static final Pattern DATE =
      Pattern.compile("(\\d{1,4})([-/. ])(\\d{1,2}|\\p{Alpha}{3})\\2(\\d{1,4})(?:,? +|T|$)");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(\\d{1,2}):([0-5]\\d)(?::([0-6]\\d(?:[.,]\\d+)?))?\\h?([AP]M)?\\h?(?:Z|UTC|GMT)?([-+]\\d\\d(?::?\\d\\d)?)?(?:\\[.*])?");
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  /** As seconds this is the year 5138, so a larger number counts something smaller. */
  private static final double MAX_SECONDS = 1e11;

  private final boolean monthFirst;

  /** Looks at all the times of a file, since any one of them may settle the order of dates. */
  TimeText(List<String> texts, Reading reading) {
    ReadOptions.DateOrder order = reading.options().dateOrder();
    Set<List<Integer>> dates = new HashSet<>();
    for (String text : texts) {
      Matcher date = DATE.matcher(text);
      // Dates with dots have the day first wherever they are used.
      if (date.lookingAt() && date.group().matches("\\d\\d?[-/ ]\\d.*")) {
        dates.add(List.of(Integer.valueOf(date.group(1)), Integer.valueOf(date.group(3))));
      }
    }
    boolean dayLeads = dates.stream().anyMatch(date -> date.get(0) > 12);
    boolean dayFollows = dates.stream().anyMatch(date -> date.get(1) > 12);
    // Within one day, the pace is the same either way.
    if (order == null && dayLeads == dayFollows && dates.size() > 1) {
      throw new IllegalArgumentException(
          "its dates may have the day or the month first; give --date-order dmy or mdy");
    }
    monthFirst = order == null ? dayFollows : order == ReadOptions.DateOrder.MDY;
    if (!dates.isEmpty()) {
      reading.chose(monthFirst ? "dates with the month first" : "dates with the day first");
    }
  }

  Instant parse(String written) {
    String text = COMPACT.matcher(written).replaceFirst("$1-$2-$3T$4:$5:$6$7");
    if (SINCE_1970.matcher(written).matches() && !COMPACT.matcher(written).matches()) {
      double seconds = CoordinateText.number(written);
      while (seconds > MAX_SECONDS) {
        seconds /= 1_000;
      }
      return Instant.ofEpochMilli(Math.round(seconds * 1_000));
    }
    Matcher date = DATE.matcher(text);
    boolean dated = date.lookingAt();
    String rest = dated ? text.substring(date.end()) : text;
    Matcher clock = CLOCK.matcher(dated && rest.isEmpty() ? "0:00" : rest);
    try {
      if (clock.matches()) {
        ZoneOffset zone = ZoneOffset.of(requireNonNullElse(clock.group(5), "Z"));
        return (dated ? day(date) : LocalDate.EPOCH)
            .atStartOfDay()
            .toInstant(zone)
            .plus(sinceMidnight(clock));
      }
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "there is no such time as '" + Messages.abbreviated(written) + "'", e);
    }
    throw new IllegalArgumentException(
        "time must be like 2024-05-01T12:30:00Z, or seconds since 1970, not '"
            + Messages.abbreviated(written)
            + "'");
  }

  private LocalDate day(Matcher date) {
    int first = Integer.parseInt(date.group(1));
    int last = Integer.parseInt(date.group(4));
    boolean named = !Character.isDigit(date.group(3).charAt(0));
    int middle =
        named
            ? MONTHS.indexOf(date.group(3).toLowerCase(Locale.ROOT)) + 1
            : Integer.parseInt(date.group(3));
    if (date.group(1).length() == 4) {
      return LocalDate.of(first, middle, last);
    }
    int year = last < 100 ? 2000 + last : last;
    return monthFirst && !named
        ? LocalDate.of(year, first, middle)
        : LocalDate.of(year, middle, first);
  }

  /** Hours may pass 24, as in timetables. */
  private static Duration sinceMidnight(Matcher clock) {
    int hours = Integer.parseInt(clock.group(1));
    if (clock.group(4) != null) {
      hours = hours % 12 + (clock.group(4).equalsIgnoreCase("PM") ? 12 : 0);
    }
    return Duration.ofHours(hours)
        .plusMinutes(Integer.parseInt(clock.group(2)))
        .plusMillis(
            Math.round(1_000 * CoordinateText.number(requireNonNullElse(clock.group(3), "0"))));
  }
}
