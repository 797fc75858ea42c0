package io.scopecast.formats.table;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Position;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.shape.Placement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cell values from a table. A row names a cell, by its S2 token in a column {@code cell} or by a
 * position in it, and its other columns are the value there. Rows form one scope if they have the
 * same {@code scope} or {@code id}; or, without such a column, the same value. A table with scopes
 * and no cells gives values for a distribution that exists.
 */
public final class TableValues {
  private record Group(List<String> firstRow, List<String> value, List<Long> cells) {}

  // About what these take on the heap.
  private static final int BYTES_PER_CELL = 32;
  private static final int BYTES_PER_VALUE = 200;

  private TableValues() {}

  public static List<Feature> read(Table table, Reading reading) {
    int cellColumn = table.find(List.of("cell"));
    int scopeColumn = table.find(List.of("scope", "id"));
    ShapeColumns where = ShapeColumns.find(table, reading.options());
    if (cellColumn < 0 && scopeColumn < 0 && where == null) {
      table.require("cell");
    }
    Function<List<String>, List<Long>> cellsOf = cells(table, cellColumn, where, reading);
    IntPredicate isValue =
        column ->
            column != cellColumn
                && column != scopeColumn
                && (where == null || !where.columns().contains(column));
    Map<String, Group> groups = new LinkedHashMap<>();
    Map<List<String>, String> idsByValue = new HashMap<>();
    table.forEachRow(
        line -> {
          List<String> row = line.cells();
          List<Long> cells = cellsOf.apply(row);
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
          group.cells().addAll(cells);
          FileLimits.checkHeld(
              (long) BYTES_PER_CELL * line.number()
                  + (long) BYTES_PER_VALUE * groups.size() * row.size(),
              "its values");
        });
    PropertyColumns columns = new PropertyColumns(table, isValue);
    Map<String, Map<String, Value>> texts = new HashMap<>();
    groups.forEach((id, group) -> texts.put(id, columns.texts(group.firstRow())));
    UnaryOperator<Map<String, Value>> typed =
        columns.types(where != null && where.hasDecimalCommas(table));
    List<Feature> features = new ArrayList<>();
    groups.forEach(
        (id, group) ->
            features.add(
                new Feature(
                    id,
                    group.cells().isEmpty() ? null : new CellIds(group.cells()),
                    typed.apply(requireNonNull(texts.get(id))))));
    return features;
  }

  private static Function<List<String>, List<Long>> cells(
      Table table, int cellColumn, @Nullable ShapeColumns where, Reading reading) {
    if (cellColumn >= 0) {
      return row -> List.of(S2Grid.parseToken(row.get(cellColumn)));
    }
    if (where == null) {
      return row -> List.of();
    }
    where.announce(table);
    Placement placement = new Placement(reading, null);
    return row -> {
      if (placement.place(where.raw().apply(row)) instanceof Position position) {
        reading.include(position);
        return List.of(S2Grid.leafAt(position));
      }
      throw new IllegalArgumentException("a table of values needs points, not lines or polygons");
    };
  }
}
