package io.scopecast.formats;

import io.scopecast.core.space.Position;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a CSV file of positions, with the columns {@code lon} and {@code lat}. */
public final class PositionFile {
  private PositionFile() {}

  public static List<Position> read(Path file) {
    return TextFile.read(
        file,
        text -> {
          List<Position> positions = new ArrayList<>();
          new CsvTable(text).forEachPosition((cells, position) -> positions.add(position));
          return positions;
        });
  }
}
