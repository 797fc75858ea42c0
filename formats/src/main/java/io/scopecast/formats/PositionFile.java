package io.scopecast.formats;

import io.scopecast.core.space.Position;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Reads the positions in a file of points, in the file's order. */
public final class PositionFile {
  private PositionFile() {}

  public static List<Position> read(Path path, Reading reading) {
    return read(
        path, reading, false, rows -> rows.stream().map(row -> (Position) row.shape()).toList());
  }

  /** {@code journeys} is as in {@link Part#read}. */
  static <T> T read(Path path, Reading reading, boolean journeys, Function<List<Row>, T> ofPoints) {
    return Parts.read(
        path,
        reading,
        List.of(rows -> rows.points() > 0),
        part -> ofPoints.apply(points(Parts.rowsOf(part, reading, journeys).toList(), reading)));
  }

  /** Skips the rows that are not points. */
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
            reading.include(row.shape());
            points.add(row);
          });
    }
    reading.requireAny(points.size(), "positions");
    return points;
  }
}
