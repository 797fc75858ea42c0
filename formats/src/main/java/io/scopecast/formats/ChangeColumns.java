package io.scopecast.formats;

import com.google.common.collect.Lists;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Position;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.reading.ValueType;
import io.scopecast.formats.shape.Placement;
import io.scopecast.formats.table.ColumnNames;
import io.scopecast.formats.table.PropertyColumns;
import io.scopecast.formats.table.ShapeColumns;
import io.scopecast.formats.table.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns of a table of changes, matched with the properties of the layer that they change. */
final class ChangeColumns {
  private final Table table;
  private final Map<String, Set<ValueType>> layerTypes = new LinkedHashMap<>();
  private final List<Integer> timeColumns;
  private final int idColumn;
  private final @Nullable ShapeColumns where;
  private final List<ChangedProperty> properties = new ArrayList<>();

  /** Throws if a column is missing. */
  ChangeColumns(Table table, List<List<String>> rows, Collection<Feature> layer) {
    this.table = table;
    layer.forEach(feature -> feature.properties().forEach(this::noteType));
    timeColumns = timeColumns(table);
    String idName = table.reading().options().idColumn();
    idColumn = table.require(idName != null ? idName : "id");
    List<Integer> others =
        IntStream.range(0, table.header().size())
            .filter(column -> column != idColumn && !timeColumns.contains(column))
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    where = coordinates(others);
    if (where != null) {
      where.announce(table);
      others.removeAll(where.columns());
    }
    for (int column : others) {
      addProperty(column, Lists.transform(rows, row -> row.get(column)));
    }
    if (where == null && properties.isEmpty()) {
      throw new IllegalArgumentException(
          "no column of properties or coordinates among " + table.describeHeader());
    }
  }

  String time(List<String> row) {
    return timeColumns.stream().map(row::get).collect(Collectors.joining(" "));
  }

  String id(List<String> row) {
    return row.get(idColumn);
  }

  /** Where the row moves its feature; null if it stays. */
  @Nullable Position position(List<String> row, Placement placement) {
    if (where == null || where.columns().stream().map(row::get).allMatch(String::isEmpty)) {
      return null;
    }
    if (placement.place(where.raw().apply(row)) instanceof Position position) {
      return position;
    }
    throw new IllegalArgumentException("it is a polygon, and a point is needed");
  }

  /** The properties that the row sets. */
  Map<String, Value> values(List<String> row) {
    List<String> names = new ArrayList<>();
    List<Value> values = new ArrayList<>();
    for (ChangedProperty property : properties) {
      String cell = row.get(property.column());
      if (!cell.isEmpty()) {
        names.add(property.name());
        values.add(property.parse(cell));
      }
    }
    return PropertyMap.of(names, values);
  }

  private void noteType(String name, Value value) {
    layerTypes
        .computeIfAbsent(name, key -> EnumSet.noneOf(ValueType.class))
        .add(ValueType.of(value));
  }

  private static List<Integer> timeColumns(Table table) {
    List<String> header = table.header();
    List<String> names =
        TimeColumns.among(
            header,
            name -> table.sample(header.indexOf(name)).stream().findFirst().orElse(""),
            table.reading());
    return names.isEmpty()
        ? List.of(table.require("time"))
        : names.stream().map(header::indexOf).toList();
  }

  /** A layer may have properties, such as x and y, that only look like its coordinates. */
  private @Nullable ShapeColumns coordinates(List<Integer> columns) {
    ReadOptions options = table.reading().options();
    if (options.lonColumn() != null) {
      return ShapeColumns.require(table, options);
    }
    ShapeColumns found = areInLayer(columns) ? null : ShapeColumns.find(table, options);
    return found == null || areInLayer(found.columns()) ? null : found;
  }

  private boolean areInLayer(List<Integer> columns) {
    return columns.stream().map(this::propertyName).allMatch(layerTypes::containsKey);
  }

  private void addProperty(int column, List<String> cells) {
    if (table.header().get(column).isEmpty() && cells.stream().allMatch(String::isEmpty)) {
      return;
    }
    String name = propertyName(column);
    String quoted = "'" + Messages.abbreviated(name) + "'";
    if (properties.stream().anyMatch(earlier -> earlier.name().equals(name))) {
      throw new IllegalArgumentException("two columns change " + quoted);
    }
    Set<ValueType> types = layerTypes.getOrDefault(name, Set.of());
    if (types.isEmpty()) {
      if (ColumnNames.saysCoordinate(name)) {
        throw new IllegalArgumentException("no column for the coordinate that goes with " + quoted);
      }
      table.reading().chose(quoted + " is new to the layer");
    }
    properties.add(
        new ChangedProperty(
            column, name, types, cells, where != null && where.hasDecimalCommas(table)));
  }

  /** As the layer spells it, if the layer has it. */
  private String propertyName(int column) {
    String written = PropertyColumns.nameOf(table, column);
    if (layerTypes.containsKey(written)) {
      return written;
    }
    List<String> alike = ColumnNames.present(List.copyOf(layerTypes.keySet()), List.of(written));
    return alike.isEmpty() ? written : alike.get(0);
  }
}
