package io.scopecast.formats;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Point features from a table. Each other column is a property, of one type for all rows. */
final class CsvFeatures {
  private CsvFeatures() {}

  /** Without an {@code id} column, the rows are numbered from 1. */
  static List<Feature> read(CsvTable table) {
    int idColumn = table.find(List.of("id"));
    List<List<String>> rows = new ArrayList<>();
    Map<String, Position> positions = new LinkedHashMap<>();
    table.forEachRow(
        (cells, position) -> {
          rows.add(cells);
          String id = idColumn < 0 ? Integer.toString(rows.size()) : cells.get(idColumn);
          if (id.isEmpty() || positions.put(id, position) != null) {
            throw new IllegalArgumentException(
                id.isEmpty() ? "the id is empty" : "id '" + id + "' is repeated");
          }
        });
    List<Column> columns = propertyColumns(table, idColumn, rows);
    List<Feature> features = new ArrayList<>();
    positions.forEach(
        (id, position) ->
            features.add(
                new Feature(id, position, properties(columns, rows.get(features.size())))));
    return features;
  }

  private record Column(int index, String name, ValueType type) {}

  private static List<Column> propertyColumns(
      CsvTable table, int idColumn, List<List<String>> rows) {
    List<Column> columns = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (int i = 0; i < table.header().size(); i++) {
      int index = i;
      String name = table.header().get(i).isEmpty() ? "column" + (i + 1) : table.header().get(i);
      if (!names.add(name)) {
        throw new IllegalArgumentException("two columns are named '" + name + "'");
      }
      if (i != idColumn && !table.isCoordinate(i)) {
        columns.add(
            new Column(i, name, ValueType.of(rows.stream().map(row -> row.get(index)).toList())));
      }
    }
    return columns;
  }

  private static Map<String, Value> properties(List<Column> columns, List<String> row) {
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
