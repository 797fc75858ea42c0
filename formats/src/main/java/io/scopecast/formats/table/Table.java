package io.scopecast.formats.table;

import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Reading;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows under a table's header. The first are read ahead, to tell what the columns hold. */
public final class Table {
  private static final int SAMPLE_ROWS = 5_000;
  private static final int SAMPLE_CHARS = 2 << 20;

  /** A row that is not blank, padded to the header's length. */
  public record Line(long number, List<String> cells) {
    /** About its size, with some for each cell. */
    long chars() {
      long chars = 0;
      for (String cell : cells) {
        chars += cell.length() + 4L;
      }
      return chars;
    }
  }

  private final Supplier<@Nullable Line> lines;
  private final @Nullable String ownIdColumn;
  private final Reading reading;
  private final List<String> header;
  private final long headerLine;
  private final List<Line> sample = new ArrayList<>();
  private boolean isFromJson;
  private long shortRows;
  private boolean endsShort;
  private long lastShortLine;

  /**
   * Reads the titles, the header and the first rows. *
   *
   * @param lines gives each row that is not blank, from the first title on, and then null
   * @param ownIdColumn the column that its format takes ids from; null for a plain table
   */
  Table(
      List<String> header,
      int titleRows,
      Supplier<@Nullable Line> lines,
      Reading reading,
      @Nullable String ownIdColumn) {
    this.reading = reading;
    this.header = header;
    this.lines = lines;
    this.ownIdColumn = ownIdColumn;
    for (int i = 0; i < titleRows; i++) {
      next();
    }
    Line names = next();
    this.headerLine = names == null ? 1 : names.number();
    shortRows = 0;
    long chars = 0;
    for (Line line = next();
        line != null;
        line = (sample.size() < SAMPLE_ROWS && chars < SAMPLE_CHARS) ? next() : null) {
      sample.add(line);
      chars += line.chars();
    }
  }

  /**
   * A table of the first records of a JSON list, whose nested members are columns with dots in
   * their names.
   */
  public static Table ofRecords(List<String> header, List<List<String>> records, Reading reading) {
    Iterator<List<String>> rows = Stream.concat(Stream.of(header), records.stream()).iterator();
    Table table =
        new Table(header, 0, () -> rows.hasNext() ? new Line(0, rows.next()) : null, reading, null);
    table.isFromJson = true;
    return table;
  }

  /** In a sheet a row ends with its last value, so a short one says nothing. */
  boolean isText() {
    return reading.countsLines();
  }

  boolean isFromJson() {
    return isFromJson;
  }

  /** The column of ids, or -1. */
  public int idColumn() {
    String named = reading.options().idColumn();
    return named != null
        ? require(named)
        : find(ownIdColumn == null ? List.of("id") : List.of(ownIdColumn));
  }

  public Reading reading() {
    return reading;
  }

  public List<String> header() {
    return header;
  }

  public long headerLine() {
    return headerLine;
  }

  /** The cells of a column in the first rows, without the empty ones. */
  public List<String> sample(int column) {
    return sample.stream()
        .map(line -> line.cells().get(column))
        .filter(cell -> !cell.isEmpty())
        .toList();
  }

  public Stream<List<String>> sampleRows() {
    return sample.stream().map(Line::cells);
  }

  /** The column with the first of these names that is there, in any letter case; or else -1. */
  public int find(List<String> names) {
    return ColumnNames.find(header, names);
  }

  public int require(String name) {
    return ColumnNames.require(header, name);
  }

  public String describeHeader() {
    return Messages.abbreviated(String.join(", ", header));
  }

  /**
   * Once all rows have been visited: the last one's line if it alone lacks values, and otherwise
   * zero.
   */
  long shortEnd() {
    return (endsShort && shortRows == 1 && sample.size() > 1) ? lastShortLine : 0;
  }

  /** Visits each row, and skips those that the visitor refuses. */
  public void forEachRow(Consumer<Line> visitor) {
    Consumer<Line> guarded =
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
                });
    sample.forEach(guarded);
    ReadAhead.forEach(this::next, guarded);
  }

  private @Nullable Line next() {
    Line line = lines.get();
    endsShort = line == null ? endsShort : line.cells().size() < header.size();
    if (line == null || !endsShort) {
      return line;
    }
    shortRows++;
    lastShortLine = line.number();
    List<String> padded = new ArrayList<>(line.cells());
    padded.addAll(Collections.nCopies(header.size() - padded.size(), ""));
    return new Line(line.number(), padded);
  }
}
