package io.scopecast.formats;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.grid.S2Grid;
import io.scopecast.core.space.CellIds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Cell values from a table. A row names a cell, by its S2 token in a column {@code cell} or by a
 * position in it, and its other columns are the value there. Rows form one scope if they have the
 * same {@code scope} or {@code id}; or, without such a column, the same value. A table with scopes
 * and no cells gives values for a distribution that exists.
 */
final class CsvValues {
  private record Group(List<String> firstRow, List<String> value, List<Long> cells) {}

  private CsvValues() {}

  static List<Feature> read(CsvTable table) {
    int cellColumn = table.find(List.of("cell"));
    int scopeColumn = table.find(List.of("scope", "id"));
    boolean byPosition = cellColumn < 0 && table.hasPositions();
    if (cellColumn < 0 && scopeColumn < 0 && !byPosition) {
      table.require(List.of("cell"));
    }
    IntPredicate isValue =
        column -> column != cellColumn && column != scopeColumn && !table.isCoordinate(column);
    Map<String, Group> groups = new LinkedHashMap<>();
    Map<List<String>, String> idsByValue = new HashMap<>();
    table.forEachRow(
        row -> {
          List<String> value =
              IntStream.range(0, table.header().size()).filter(isValue).mapToObj(row::get).toList();
          String id =
              scopeColumn >= 0
                  ? row.get(scopeColumn)
                  : idsByValue.computeIfAbsent(value, v -> "" + (groups.size() + 1));
          Group group = groups.computeIfAbsent(id, key -> new Group(row, value, new ArrayList<>()));
          if (!group.value().equals(value)) {
            throw new IllegalArgumentException(
                "scope '" + id + "' had another value on an earlier line");
          }
          if (cellColumn >= 0 || byPosition) {
            group
                .cells()
                .add(
                    byPosition
                        ? S2Grid.leafAt(table.position(row))
                        : S2Grid.parseToken(row.get(cellColumn)));
          }
        });
    PropertyColumns columns =
        new PropertyColumns(table, isValue, groups.values().stream().map(Group::firstRow).toList());
    List<Feature> features = new ArrayList<>();
    groups.forEach(
        (id, group) ->
            features.add(
                new Feature(
                    id,
                    group.cells().isEmpty() ? null : new CellIds(group.cells()),
                    columns.of(group.firstRow()))));
    return features;
  }
}
