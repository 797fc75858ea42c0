package io.scopecast.formats;

import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.table.ColumnNames;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Finds the columns that say when each row happened. */
final class TimeColumns {
  private static final List<String> TIMES =
      List.of(
          "time",
          "timestamp",
          "datetime",
          "time_utc",
          "utc",
          "ts",
          "t",
          "zeit",
          "zeitstempel",
          "heure",
          "hora",
          "время",
          "fix_time",
          "gps_time",
          "recorded_at",
          "device_time",
          "when");
  private static final List<String> DATES = List.of("date", "datum", "fecha", "дата");

  private TimeColumns() {}

  /**
   * The names of the columns whose cells, joined by a space, spell a time; or none.
   *
   * @param firstCell gives the first cell of a column, by its name
   */
  static List<String> among(List<String> names, UnaryOperator<String> firstCell, Reading reading) {
    List<String> time = ColumnNames.present(names, TIMES);
    boolean needsDate = time.isEmpty() || firstCell.apply(time.get(0)).matches("\\d\\d?:.*");
    List<String> date = needsDate ? ColumnNames.present(names, DATES) : List.of();
    List<String> columns = Stream.concat(date.stream(), time.stream()).toList();
    if (!columns.isEmpty()) {
      reading.chose("times from '" + String.join("' and '", columns) + "'");
    }
    return columns;
  }
}
