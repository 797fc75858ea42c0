package io.scopecast.formats;

import io.scopecast.core.feature.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

/** The columns of a table that hold properties, each of one type for all rows. */
final class PropertyColumns {
  private record Column(int index, String name, ValueType type) {}

  private final List<Column> columns = new ArrayList<>();

  PropertyColumns(CsvTable table, IntPredicate isProperty, List<List<String>> rows) {
    Set<String> names = new HashSet<>();
    for (int i = 0; i < table.header().size(); i++) {
      int index = i;
      String name = table.header().get(i).isEmpty() ? "column" + (i + 1) : table.header().get(i);
      if (!names.add(name)) {
        throw new IllegalArgumentException("two columns are named '" + name + "'");
      }
      if (isProperty.test(i)) {
        columns.add(
            new Column(i, name, ValueType.of(rows.stream().map(row -> row.get(index)).toList())));
      }
    }
  }

  /** An empty cell is no property. */
  Map<String, Value> of(List<String> row) {
    Map<String, Value> properties = new LinkedHashMap<>();
    for (Column column : columns) {
      String text = row.get(column.index());
      if (!text.isEmpty()) {
        properties.put(column.name(), column.type().parse(text));
      }
    }
    return properties;
  }
}
