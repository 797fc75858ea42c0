package io.scopecast.formats;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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

  static CsvLayout of(String head) throws IOException {
    List<CsvLayout> candidates = new ArrayList<>();
    for (int i = 0; i < SEPARATORS.length(); i++) {
      List<List<String>> rows = firstRows(head, SEPARATORS.charAt(i));
      for (int row = 0; row < Math.min(rows.size(), MAX_TITLE_ROWS); row++) {
        if (mayBeHeader(rows, row)) {
          candidates.add(new CsvLayout(SEPARATORS.charAt(i), row, rows.get(row)));
        }
      }
    }
    return candidates.stream()
        .min(
            Comparator.comparing((CsvLayout layout) -> !layout.namesCoordinates())
                .thenComparing(layout -> layout.header().size() == 1)
                .thenComparingInt(CsvLayout::titleRows)
                .thenComparingInt(layout -> -layout.header().size()))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    head.isBlank() ? "the file is empty" : "no line of it names its columns"));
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
          .limit(MAX_TITLE_ROWS + ROWS_TO_COMPARE)
          .forEach(rows::add);
    }
    return rows;
  }
}
