package io.scopecast.formats.table;

import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.feature.Value;
import io.scopecast.formats.reading.UniqueNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The columns of a table that hold properties, each of one type for all rows. Rows are text until
 * the last has been seen.
 */
public final class PropertyColumns {

  private static final Pattern DECIMAL_POINT = Pattern.compile("-?\\d+\\.\\d+");

  private record Column(int index, String name, TextColumn texts) {}

  private final Table table;
  private final List<Column> columns = new ArrayList<>();

  public PropertyColumns(Table table, IntPredicate isProperty) {
    this.table = table;
    UniqueNames names = new UniqueNames();
    IntStream.range(0, table.header().size())
        .filter(isProperty)
        .forEach(
            index ->
                columns.add(
                    new Column(index, names.claim(nameOf(table, index)), new TextColumn())));
  }

  public static String nameOf(Table table, int column) {
    String written = table.header().get(column);
    return written.isEmpty() ? "column" + (column + 1) : written;
  }

  /** Reads each text by the reader that has its name. */
  public static Map<String, Value> typed(
      Map<String, Value> texts, Map<String, Function<String, Value>> readers) {
    List<String> names = new ArrayList<>(texts.size());
    List<Value> values = new ArrayList<>(texts.size());
    texts.forEach(
        (name, text) -> {
          Function<String, Value> reader = readers.get(name);
          names.add(name);
          values.add(reader == null ? text : reader.apply(text.toString()));
        });
    return PropertyMap.of(names, values);
  }

  /** A row's properties as text. An empty cell is no property. */
  public Map<String, Value> texts(List<String> row) {
    List<String> names = new ArrayList<>(columns.size());
    List<Value> values = new ArrayList<>(columns.size());
    for (Column column : columns) {
      String text = row.get(column.index());
      if (!text.isEmpty()) {
        column.texts().note(text);
        names.add(column.name());
        values.add(Value.of(text));
      }
    }
    return PropertyMap.of(names, values);
  }

  /** Gives the texts of any row so far their types. */
  public UnaryOperator<Map<String, Value>> types(boolean decimalCommas) {
    Map<String, Function<String, Value>> readers = new HashMap<>();
    for (Column column : columns) {
      readers.put(
          column.name(),
          column
              .texts()
              .settle(
                  column.name(),
                  decimalCommas,
                  () -> has(DECIMAL_POINT) && !has(TextColumn.SURE_DECIMAL_COMMA),
                  table.reading()));
    }
    return texts -> typed(texts, readers);
  }

  private boolean has(Pattern cell) {
    return table.sampleRows().flatMap(List::stream).anyMatch(cell.asMatchPredicate());
  }
}
