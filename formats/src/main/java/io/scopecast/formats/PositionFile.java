package io.scopecast.formats;

import io.scopecast.core.space.Position;
import java.nio.file.Path;
import java.util.List;

/** Reads the positions in a file of points, in the file's order. */
public final class PositionFile {
  private PositionFile() {}

  public static List<Position> read(Path path, Reading reading) {
    return TextFile.read(
        path,
        reading,
        file ->
            Format.points(file, reading, false).stream()
                .map(row -> (Position) row.shape())
                .toList());
  }
}
