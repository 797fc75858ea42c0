package io.scopecast.formats;

import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.shape.CoordinateText;
import io.scopecast.formats.table.ColumnNames;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The recorded journey of one client, in order of time. */
public record Trace(String id, List<Fix> fixes) {
  private static final List<String> IDS =
      List.of(
          "trace_id",
          "trace",
          "track_id",
          "track",
          "trip_id",
          "trip",
          "vehicle_id",
          "vehicle",
          "device_id",
          "device");

  private static final List<String> ACCURACIES =
      List.of("accuracy", "horizontal_accuracy", "accuracy_m", "gps_accuracy", "hacc", "acc");

  /** Reads a file, all of which must be usable. */
  public static List<Trace> readAll(Path path) {
    try (Reading reading = Reading.strict()) {
      return readAll(path, reading);
    }
  }

  /** Reads a file of points with times, and groups them by the column that names their journeys. */
  public static List<Trace> readAll(Path path, Reading reading) {
    return PositionFile.read(path, reading, true, points -> group(points, reading));
  }

  static List<Trace> group(List<Row> rows, Reading reading) {
    List<String> names =
        rows.stream().flatMap(row -> row.properties().keySet().stream()).distinct().toList();
    Function<Row, String> idOf = ids(rows, names, reading);
    List<String> times = times(rows, names, idOf, reading);
    TimeText spelling = new TimeText(times, reading);
    List<String> accuracy = ColumnNames.present(names, ACCURACIES);
    accuracy.forEach(name -> reading.chose("accuracy in metres from '" + name + "'"));
    Map<String, List<Fix>> fixesById = new LinkedHashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      String time = times.get(i);
      reading.row(
          row.line(),
          () -> {
            Fix fix =
                new Fix((Position) row.shape(), spelling.parse(time), accuracyOf(row, accuracy));
            fixesById.computeIfAbsent(idOf.apply(row), key -> new ArrayList<>()).add(fix);
          });
    }
    fixesById.values().forEach(fixes -> fixes.sort(Comparator.comparing(Fix::time)));
    List<Trace> traces =
        fixesById.entrySet().stream().map(e -> new Trace(e.getKey(), e.getValue())).toList();
    reading.requireAny(traces.size(), "fixes");
    return traces;
  }

  private static Function<Row, String> ids(List<Row> rows, List<String> names, Reading reading) {
    List<String> named =
        reading.options().idColumn() == null ? ColumnNames.present(names, IDS) : List.of();
    if (!named.isEmpty()) {
      reading.chose("journeys by '" + named.get(0) + "'");
      return row -> text(row, named);
    }
    // An id that no two rows share numbers the rows, and not their journeys.
    long distinct = rows.stream().map(Row::id).distinct().count();
    boolean byId = distinct > 1 && distinct < rows.size();
    reading.chose(byId ? "journeys by id" : "one journey");
    return row -> byId ? row.id() : "1";
  }

  private static List<String> times(
      List<Row> rows, List<String> names, Function<Row, String> idOf, Reading reading) {
    List<String> columns =
        TimeColumns.among(names, name -> text(rows.get(0), List.of(name)), reading);
    if (columns.isEmpty()) {
      reading.chose("no column 'time', so one fix a second");
      Map<String, Integer> counts = new HashMap<>();
      return rows.stream()
          .map(row -> "" + (counts.merge(idOf.apply(row), 1, Integer::sum) - 1))
          .toList();
    }
    return rows.stream().map(row -> text(row, columns)).toList();
  }

  /** Receivers write a negative number, or nothing, where they do not know it. */
  private static double accuracyOf(Row row, List<String> column) {
    double meters = CoordinateText.number(text(row, column));
    return meters > 0 ? meters : 0;
  }

  private static String text(Row row, List<String> names) {
    return names.stream()
        .map(name -> row.properties().getOrDefault(name, Value.of("")))
        .map(
            value ->
                value instanceof Value.Real real
                    ? BigDecimal.valueOf(real.value()).toPlainString()
                    : value.toString())
        .collect(Collectors.joining(" "));
  }
}
