package io.scopecast.formats.table;

import io.scopecast.formats.reading.Messages;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the column that holds ids under another name than {@code id}. */
public final class LikelyIds {
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)_?id|.*[_ .-]id|id[_ ].*|"
              + "(uu|gu|object|global|record|f|g|osm|.*\\$o)id|.*(?-i:[a-z](Id|ID))");

  /** GBFS and GTFS have these, beside others in any order. */
  private static final List<String> STANDARD =
      List.of("station_id", "stop_id", "bike_id", "vehicle_id");

  private LikelyIds() {}

  /**
   * A column whose name says so and whose first rows all differ, a standard one if there is any; or
   * -1.
   */
  public static int find(Table table) {
    long rows = table.sampleRows().count();
    return IntStream.range(0, table.header().size())
        .filter(
            column ->
                table.header().get(column).length() < 64
                    && NAME.matcher(table.header().get(column)).matches())
        .filter(column -> table.sample(column).stream().distinct().count() == rows)
        .boxed()
        .max(Comparator.comparingInt(column -> STANDARD.indexOf(table.header().get(column))))
        .orElse(-1);
  }

  /**
   * A plain table does not use it unasked, since that would change the ids of a layer that was
   * imported before.
   */
  static void suggest(Table table) {
    int column = find(table);
    if (column >= 0) {
      String name = Messages.abbreviated(table.header().get(column));
      table
          .reading()
          .suggestIds("to take the ids from '" + name + "', give --id-column '" + name + "'");
    }
  }
}
