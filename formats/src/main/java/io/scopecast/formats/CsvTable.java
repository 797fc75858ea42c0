package io.scopecast.formats;

import io.scopecast.core.space.Position;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Comma-separated rows under a header line. */
final class CsvTable {
  private static final List<String> LON = List.of("lon", "lng", "long", "longitude");
  private static final List<String> LAT = List.of("lat", "latitude");

  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final List<String> header;
  private final int lon;
  private final int lat;

  /** Reads the header. */
  CsvTable(Reader text) throws IOException {
    parser =
        CSVFormat.DEFAULT
            .builder()
            .setTrim(true)
            .setIgnoreSurroundingSpaces(true)
            .get()
            .parse(text);
    records = parser.iterator();
    if (!records.hasNext()) {
      throw new IllegalArgumentException("the file is empty");
    }
    header = records.next().toList();
    lon = find(LON);
    lat = find(LAT);
  }

  List<String> header() {
    return header;
  }

  boolean hasPositions() {
    return lon >= 0 && lat >= 0;
  }

  Position position(List<String> row) {
    return Position.ofLonLat(number(row, lon), number(row, lat));
  }

  boolean isCoordinate(int column) {
    return column == lon || column == lat;
  }

  /** The column with the first of these names that is there, in any letter case; or else -1. */
  int find(List<String> names) {
    List<String> lowerCase = header.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    return names.stream().mapToInt(lowerCase::indexOf).filter(i -> i >= 0).findFirst().orElse(-1);
  }

  int require(List<String> names) {
    int column = find(names);
    if (column < 0) {
      throw new IllegalArgumentException(
          "no column '%s' among the comma-separated names on the first line: %s"
              .formatted(names.get(0), abbreviated(String.join(", ", header))));
    }
    return column;
  }

  /** Visits each row with its position, which the table must have columns for. */
  void forEachPosition(BiConsumer<List<String>, Position> visitor) {
    require(LON);
    require(LAT);
    forEachRow(row -> visitor.accept(row, position(row)));
  }

  /** Visits each row that is not blank, padded to the header's length. */
  void forEachRow(Consumer<List<String>> visitor) {
    while (records.hasNext()) {
      List<String> cells = new ArrayList<>(records.next().toList());
      if (cells.stream().allMatch(String::isEmpty)) {
        continue;
      }
      try {
        if (cells.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
          throw new IllegalArgumentException(
              cells.size() + " values under " + header.size() + " columns");
        }
        cells.addAll(Collections.nCopies(Math.max(0, header.size() - cells.size()), ""));
        visitor.accept(cells);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "line " + parser.getCurrentLineNumber() + ": " + e.getMessage(), e);
      }
    }
  }

  private double number(List<String> cells, int column) {
    try {
      return new BigDecimal(cells.get(column)).doubleValue();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          header.get(column) + " must be a number, not '" + abbreviated(cells.get(column)) + "'",
          e);
    }
  }

  private static String abbreviated(String text) {
    String printable = text.replaceAll("\\p{Cntrl}", "?");
    return printable.length() <= 200 ? printable : printable.substring(0, 200) + "…";
  }
}
