package io.scopecast.formats;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows under a table's header. The first are read ahead, to tell what the columns hold. */
final class CsvTable {
  private static final int SAMPLE_ROWS = 5_000;

  /** A row that is not blank, padded to the header's length. */
  record Line(long number, List<String> cells) {}

  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final Reading reading;
  private final List<String> header;
  private final long headerLine;
  private final List<Line> sample = new ArrayList<>();

  CsvTable(String head, Reader text, Reading reading) throws IOException {
    CsvLayout layout = CsvLayout.of(head);
    reading.chose(layout.describe());
    this.reading = reading;
    this.header = layout.header();
    this.parser = CsvLayout.format(layout.separator()).parse(text);
    this.records = parser.iterator();
    for (int i = 0; i < layout.titleRows(); i++) {
      next();
    }
    Line names = next();
    this.headerLine = names == null ? 1 : names.number();
    Stream.generate(this::next).takeWhile(Objects::nonNull).limit(SAMPLE_ROWS).forEach(sample::add);
  }

  Reading reading() {
    return reading;
  }

  List<String> header() {
    return header;
  }

  long headerLine() {
    return headerLine;
  }

  /** The cells of a column in the first rows, without the empty ones. */
  List<String> sample(int column) {
    return sample.stream()
        .map(line -> line.cells().get(column))
        .filter(cell -> !cell.isEmpty())
        .toList();
  }

  Stream<List<String>> sampleRows() {
    return sample.stream().map(Line::cells);
  }

  /** The column with the first of these names that is there, in any letter case; or else -1. */
  int find(List<String> names) {
    return ColumnNames.find(header, names);
  }

  int require(String name) {
    int column = header.contains(name) ? header.indexOf(name) : find(List.of(name));
    if (column < 0) {
      throw new IllegalArgumentException("no column '" + name + "' among " + describeHeader());
    }
    return column;
  }

  String describeHeader() {
    return TextFile.abbreviated(String.join(", ", header));
  }

  /** Visits each row, and skips those that the visitor refuses. */
  void forEachRow(Consumer<Line> visitor) {
    Stream.concat(sample.stream(), Stream.generate(this::next).takeWhile(Objects::nonNull))
        .forEach(
            line ->
                reading.row(
                    line.number(),
                    () -> {
                      int values = CsvLayout.extent(line.cells());
                      if (values > header.size()) {
                        throw new IllegalArgumentException(
                            values + " values under " + header.size() + " columns");
                      }
                      visitor.accept(line);
                    }));
  }

  private @Nullable Line next() {
    // The iterator reads a record in hasNext, so until then the count is of the lines before it.
    for (long before = parser.getCurrentLineNumber();
        records.hasNext();
        before = parser.getCurrentLineNumber()) {
      String[] cells = records.next().values();
      if (CsvLayout.extent(Arrays.asList(cells)) > 0) {
        String[] padded =
            cells.length < header.size() ? Arrays.copyOf(cells, header.size()) : cells;
        Arrays.fill(padded, cells.length, padded.length, "");
        return new Line(before + 1, Arrays.asList(padded));
      }
    }
    return null;
  }
}
