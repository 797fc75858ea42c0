package io.scopecast.formats;

import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.feature.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The columns of a table that hold properties, each of one type for all rows. */
final class PropertyColumns {
  private static final Pattern COMMA_NUMBER =
      Pattern.compile("(-?(\\d+|\\d{1,3}(\\.\\d{3})+)(,\\d+)?)?");

  private static final Pattern GROUPED_NUMBER =
      Pattern.compile("(-?(0|[1-9]\\d{0,2})([,'\\h]\\d{3}){0,6}([.,]\\d+)?)?");

  private record Column(int index, String name, ValueType type, UnaryOperator<String> spelling) {}

  private final List<Column> columns = new ArrayList<>();

  /** Without {@code decimalCommas}, 1,234 stays text, since it may be a thousand. */
  PropertyColumns(
      CsvTable table, IntPredicate isProperty, List<List<String>> rows, boolean decimalCommas) {
    UniqueNames names = new UniqueNames();
    for (int index : IntStream.range(0, table.header().size()).filter(isProperty).toArray()) {
      String name = nameOf(table, index);
      List<String> cells = com.google.common.collect.Lists.transform(rows, row -> row.get(index));
      ValueType respelled =
          decimalCommas && areCommaNumbers(cells)
              ? ValueType.of(cells.stream().map(PropertyColumns::withPoint).toList())
              : ValueType.TEXT;
      columns.add(
          respelled != ValueType.TEXT
              ? new Column(index, names.claim(name), respelled, PropertyColumns::withPoint)
              : new Column(index, names.claim(name), ValueType.of(cells), cell -> cell));
      if (columns.get(columns.size() - 1).type() == ValueType.TEXT
          && cells.stream().allMatch(GROUPED_NUMBER.asMatchPredicate())) {
        table
            .reading()
            .chose(
                "'"
                    + TextFile.abbreviated(name)
                    + "' kept as text, since its numbers have separators");
      }
    }
  }

  static String nameOf(CsvTable table, int column) {
    String written = table.header().get(column);
    return written.isEmpty() ? "column" + (column + 1) : written;
  }

  /** Whether every cell is empty, or may be a number written like 1.234,5. */
  static boolean areCommaNumbers(List<String> cells) {
    return cells.stream().allMatch(COMMA_NUMBER.asMatchPredicate());
  }

  /** Respells 1.234,5 as 1234.5. */
  static String withPoint(String commaNumber) {
    return commaNumber.replace(".", "").replace(',', '.');
  }

  /** An empty cell is no property. */
  Map<String, Value> of(List<String> row) {
    List<String> names = new ArrayList<>(columns.size());
    List<Value> values = new ArrayList<>(columns.size());
    for (Column column : columns) {
      String text = row.get(column.index());
      if (!text.isEmpty()) {
        names.add(column.name());
        values.add(column.type().parse(column.spelling().apply(text)));
      }
    }
    return PropertyMap.of(names, values);
  }
}
