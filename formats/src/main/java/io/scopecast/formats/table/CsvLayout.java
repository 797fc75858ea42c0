package io.scopecast.formats.table;

import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Part;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A table's separator, and the place of its header below any titles.
 *
 * @param titleRows the rows above the header that are not blank
 */
record CsvLayout(char separator, int titleRows, List<String> header) {
  private static final String SEPARATORS = ",;\t|";
  private static final int MAX_TITLE_ROWS = 30;
  private static final int ROWS_TO_COMPARE = 20;

  /** As many rows as it takes to find the header. */
  static final int FIRST_ROWS = MAX_TITLE_ROWS + ROWS_TO_COMPARE;

  static CsvLayout of(String head) throws IOException {
    List<CsvLayout> candidates = new ArrayList<>();
    for (int i = 0; i < SEPARATORS.length(); i++) {
      List<List<String>> rows = firstRows(head, SEPARATORS.charAt(i));
      candidates.addAll(candidates(SEPARATORS.charAt(i), rows));
    }
    return best(candidates, head.isBlank());
  }

  /** For the first rows of a sheet that are not blank, which have no separator. */
  static CsvLayout ofRows(List<List<String>> rows) {
    return best(candidates(',', rows), rows.isEmpty());
  }

  private static List<CsvLayout> candidates(char separator, List<List<String>> rows) {
    if (rows.stream().anyMatch(row -> extent(row) > FileLimits.MAX_COLUMNS)) {
      throw new IllegalArgumentException(
          "it has more than the limit of " + FileLimits.MAX_COLUMNS + " columns");
    }
    List<List<String>> trimmed =
        rows.stream()
            .map(row -> row.subList(0, Math.min(row.size(), FileLimits.MAX_COLUMNS)))
            .toList();
    return IntStream.range(0, Math.min(rows.size(), MAX_TITLE_ROWS))
        .filter(row -> mayBeHeader(trimmed, row))
        .mapToObj(row -> new CsvLayout(separator, row, trimmed.get(row)))
        .toList();
  }

  private static CsvLayout best(List<CsvLayout> candidates, boolean isEmpty) {
    return candidates.stream()
        .min(
            Comparator.comparing((CsvLayout layout) -> !layout.namesCoordinates())
                .thenComparing(layout -> layout.header().size() == 1)
                .thenComparingInt(CsvLayout::titleRows)
                .thenComparingInt(layout -> -layout.header().size()))
        .orElseThrow(
            () ->
                new Part.NoCoordinates(
                    isEmpty ? "the file is empty" : "no line of it names its columns"));
  }

  static CSVFormat format(char separator) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(separator)
        .setIgnoreEmptyLines(false)
        .setTrim(true)
        .setIgnoreSurroundingSpaces(true)
        .setTrailingData(true)
        .get();
  }

  /** The number of cells up to the last that is not empty. */
  static int extent(List<String> row) {
    int extent = row.size();
    while (extent > 0 && row.get(extent - 1).isEmpty()) {
      extent--;
    }
    return extent;
  }

  String describe() {
    return "separator "
        + (separator == '\t' ? "tab" : "'" + separator + "'")
        + (titleRows == 0 ? "" : ", title rows: " + titleRows);
  }

  private boolean namesCoordinates() {
    return !ColumnNames.coordinatePairs(header).isEmpty();
  }

  /** A header has names and no coordinates, and is about as wide as the rows under it. */
  private static boolean mayBeHeader(List<List<String>> rows, int index) {
    List<String> row = rows.get(index);
    if (row.stream().anyMatch(cell -> cell.matches("-?\\d+[.,]\\d{3,}"))) {
      return false;
    }
    int[] below =
        rows.stream()
            .skip(index + 1L)
            .limit(ROWS_TO_COMPARE)
            .mapToInt(CsvLayout::extent)
            .sorted()
            .toArray();
    long names = row.stream().filter(cell -> cell.chars().anyMatch(Character::isLetter)).count();
    if (below.length == 0) {
      return index == 0 && names > 0;
    }
    int usual = below[below.length / 2];
    return !ColumnNames.coordinatePairs(row).isEmpty()
        || (row.size() >= usual && 2 * names > usual);
  }

  private static List<List<String>> firstRows(String head, char separator) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    // The head may end within a cell.
    try (CSVParser parser =
        format(separator).builder().setLenientEof(true).get().parse(new StringReader(head))) {
      parser.stream()
          .map(CSVRecord::toList)
          .filter(row -> extent(row) > 0)
          .limit(FIRST_ROWS)
          .forEach(rows::add);
    }
    return rows;
  }
}
