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

  private static final Pattern COMMA_THOUSANDS =
      Pattern.compile("(-?(\\d+|[1-9]\\d{0,2}(,\\d{3}){1,5})(\\.\\d+)?)?");

  /** A number has one decimal mark at most, and that is its last mark. */
  private static final Pattern SURE_COMMA_THOUSANDS = Pattern.compile(",\\d{3}[,.]");

  /** With three digits after the comma, it could be a thousand. */
  private static final Pattern SURE_DECIMAL_COMMA =
      Pattern.compile("-?(0,\\d+|\\d{4,},\\d+|\\d+,(\\d{1,2}|\\d{4,}))");

  private static final Pattern DECIMAL_POINT = Pattern.compile("-?\\d+\\.\\d+");
  private static final Pattern BELOW_A_THOUSAND = Pattern.compile("-?\\d{1,3}");

  private record Column(int index, String name, ValueType type, UnaryOperator<String> spelling) {}

  private final List<Column> columns = new ArrayList<>();

  /** 1,234 stays text unless the file shows whether its comma is a decimal mark. */
  PropertyColumns(
      CsvTable table, IntPredicate isProperty, List<List<String>> rows, boolean decimalCommas) {
    UniqueNames names = new UniqueNames();
    for (int index : IntStream.range(0, table.header().size()).filter(isProperty).toArray()) {
      String name = nameOf(table, index);
      List<String> cells = com.google.common.collect.Lists.transform(rows, row -> row.get(index));
      Column column = typed(table, index, names.claim(name), cells, decimalCommas);
      columns.add(column);
      if (column.type() == ValueType.TEXT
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

  private static Column typed(
      CsvTable table, int index, String name, List<String> cells, boolean decimalCommas) {
    if (decimalCommas && areCommaNumbers(cells)) {
      ValueType type = ValueType.of(cells.stream().map(PropertyColumns::withPoint).toList());
      if (type != ValueType.TEXT) {
        return new Column(index, name, type, PropertyColumns::withPoint);
      }
    }
    ValueType plain = ValueType.of(cells);
    if (plain == ValueType.TEXT && commasSeparateThousands(table, cells)) {
      ValueType type = ValueType.of(cells.stream().map(PropertyColumns::withoutCommas).toList());
      if (type != ValueType.TEXT) {
        table.reading().chose("commas in '" + TextFile.abbreviated(name) + "' separate thousands");
        return new Column(index, name, type, PropertyColumns::withoutCommas);
      }
    }
    return new Column(index, name, plain, cell -> cell);
  }

  private static boolean commasSeparateThousands(CsvTable table, List<String> cells) {
    if (!cells.stream().allMatch(COMMA_THOUSANDS.asMatchPredicate())) {
      return false;
    }
    // A column that is written with three decimals has 231,000 and not 231.
    boolean suggestsThousands = cells.stream().anyMatch(BELOW_A_THOUSAND.asMatchPredicate());
    return cells.stream().anyMatch(SURE_COMMA_THOUSANDS.asPredicate())
        || (suggestsThousands && has(table, DECIMAL_POINT) && !has(table, SURE_DECIMAL_COMMA));
  }

  private static boolean has(CsvTable table, Pattern cell) {
    return table.sampleRows().flatMap(List::stream).anyMatch(cell.asMatchPredicate());
  }

  private static String withoutCommas(String number) {
    return number.replace(",", "");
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
