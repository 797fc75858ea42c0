package io.scopecast.formats.table;

import io.scopecast.formats.input.RecordReader;
import io.scopecast.formats.input.TextFile;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Reading;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * Text with separators.
 *
 * @param idColumn the column that its format takes ids from; null for a plain table
 */
public record CsvFile(TextFile file, @Nullable String idColumn) implements TablePart {
  @Override
  public String name() {
    return "";
  }

  @Override
  public Table open(Reading reading) throws IOException {
    CsvLayout layout = CsvLayout.of(file.head());
    RecordReader text = reading.closedAtEnd(new RecordReader(file.open(reading)));
    CSVParser parser = CsvLayout.format(layout.separator()).parse(text);
    Iterator<CSVRecord> records = parser.iterator();
    reading.chose(layout.describe());
    Supplier<Table.@Nullable Line> next =
        () -> {
          // The iterator reads a record in hasNext, so until then the count is of the lines before
          // it.
          for (long before = parser.getCurrentLineNumber();
              hasNext(records, before);
              before = parser.getCurrentLineNumber()) {
            List<String> cells = Arrays.asList(records.next().values());
            if (CsvLayout.extent(cells) > 0) {
              text.endRecord();
              return new Table.Line(before + 1, cells);
            }
          }
          return null;
        };
    return new Table(layout.header(), layout.titleRows(), next, reading, idColumn);
  }

  private static boolean hasNext(Iterator<CSVRecord> records, long linesBefore) {
    try {
      return records.hasNext();
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw Messages.refusal(
            "line " + (linesBefore + 1) + ": a quote that opens here is never closed");
      }
      throw e;
    }
  }
}
