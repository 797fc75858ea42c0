package io.scopecast.formats;

import io.scopecast.core.space.Position;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;

/** The formats of users' files, told by their contents and not their names. */
enum Format {
  CSV,
  GEOJSON,
  GPX;

  static Format of(TextFile file) {
    // Stripping takes the record separator too, which Java counts as white space.
    String head = file.head().stripLeading();
    if (head.startsWith("{") || head.matches("(?s)\\[\\s*[{\\]].*")) {
      return GEOJSON;
    }
    return head.startsWith("<") ? GPX : CSV;
  }

  /** All that has coordinates. {@code journeys} prefers a GPX file's tracks to its waypoints. */
  static List<Row> rows(TextFile file, Reading reading, boolean journeys) throws IOException {
    Format format = of(file);
    if (format == GEOJSON) {
      return new GeoJsonFile(file).rows(reading);
    }
    try (Reader text = file.open()) {
      return format == GPX
          ? GpxFile.read(text, reading, journeys)
          : CsvRows.read(new CsvTable(file.head(), text, reading), reading);
    }
  }

  /** As {@link #rows}, for a file that must hold points. */
  static List<Row> points(TextFile file, Reading reading, boolean journeys) throws IOException {
    return points(rows(file, reading, journeys), reading);
  }

  static List<Row> points(List<Row> rows, Reading reading) {
    List<Row> points = new ArrayList<>();
    for (Row row : rows) {
      reading.row(
          row.line(),
          () -> {
            if (!(row.shape() instanceof Position)) {
              throw new IllegalArgumentException(
                  "it is " + row.describeShape() + ", and a point is needed");
            }
            points.add(row);
          });
    }
    reading.requireAny(points, "positions");
    return points;
  }
}
