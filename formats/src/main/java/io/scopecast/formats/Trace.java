package io.scopecast.formats;

import io.scopecast.core.space.Position;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The recorded journey of one client, in order of time. */
public record Trace(String id, List<Trace.Fix> fixes) {
  /** Where the client was at a time. */
  public record Fix(Instant time, Position position) {}

  /**
   * Reads a CSV file with the columns {@code trace_id}, {@code time}, {@code lon} and {@code lat}.
   */
  public static List<Trace> readAll(Path file) {
    return TextFile.read(file, text -> read(new CsvTable(text)));
  }

  private static List<Trace> read(CsvTable table) {
    int id = table.require(List.of("trace_id"));
    int time = table.require(List.of("time"));
    Map<String, List<Fix>> fixesById = new LinkedHashMap<>();
    table.forEachPosition(
        (cells, position) ->
            fixesById
                .computeIfAbsent(cells.get(id), key -> new ArrayList<>())
                .add(new Fix(parseTime(cells.get(time)), position)));
    if (fixesById.isEmpty()) {
      throw new IllegalArgumentException("it holds no fixes");
    }
    fixesById.values().forEach(fixes -> fixes.sort(Comparator.comparing(Fix::time)));
    return fixesById.entrySet().stream().map(e -> new Trace(e.getKey(), e.getValue())).toList();
  }

  /** ISO 8601, in UTC unless it says otherwise, or seconds since 1970. */
  private static Instant parseTime(String text) {
    if (text.matches("\\d{1,14}(\\.\\d+)?")) {
      return Instant.ofEpochMilli(Math.round(Double.parseDouble(text) * 1000));
    }
    try {
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text.replaceFirst(" ", "T"), OffsetDateTime::from, LocalDateTime::from);
      return time instanceof LocalDateTime local
          ? local.toInstant(ZoneOffset.UTC)
          : Instant.from(time);
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          "time must be like 2024-05-01T12:30:00Z, or seconds since 1970, not '" + text + "'", e);
    }
  }
}
