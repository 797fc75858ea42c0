package io.scopecast.formats;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Point features from a table. Each other column is a property. */
final class CsvFeatures {
  private CsvFeatures() {}

  /** Without an {@code id} column, the rows are numbered from 1. */
  static List<Feature> read(CsvTable table) {
    int idColumn = table.find(List.of("id"));
    List<List<String>> rows = new ArrayList<>();
    Map<String, Position> positions = new LinkedHashMap<>();
    table.forEachPosition(
        (cells, position) -> {
          rows.add(cells);
          String id = idColumn < 0 ? Integer.toString(rows.size()) : cells.get(idColumn);
          if (id.isEmpty() || positions.put(id, position) != null) {
            throw new IllegalArgumentException(
                id.isEmpty() ? "the id is empty" : "id '" + id + "' is repeated");
          }
        });
    PropertyColumns columns =
        new PropertyColumns(table, i -> i != idColumn && !table.isCoordinate(i), rows);
    List<Feature> features = new ArrayList<>();
    positions.forEach(
        (id, position) ->
            features.add(new Feature(id, position, columns.of(rows.get(features.size())))));
    return features;
  }
}
