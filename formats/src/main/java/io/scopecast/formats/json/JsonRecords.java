package io.scopecast.formats.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.shape.Geometries;
import io.scopecast.formats.shape.Placement;
import io.scopecast.formats.table.LikelyIds;
import io.scopecast.formats.table.ShapeColumns;
import io.scopecast.formats.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes rows of JSON objects. Their coordinates are found as those of a table are, among their
 * members and those of nested objects.
 */
final class JsonRecords {
  private static final int MAX_DEPTH = 5;

  private final Reading reading;
  private final List<String> header;
  private final ShapeColumns where;

  /** For the records that lack those members, as the ways of an Overpass reply do; or null. */
  private final @Nullable ShapeColumns elsewhere;

  private final @Nullable String idName;

  JsonRecords(List<JsonNode> sample, Reading reading) {
    List<Map<String, String>> flat = sample.stream().map(JsonRecords::flattened).toList();
    this.reading = reading;
    this.header =
        flat.stream()
            .flatMap(record -> record.keySet().stream())
            .distinct()
            .limit(FileLimits.MAX_COLUMNS)
            .toList();
    Table table = Table.ofRecords(header, flat.stream().map(this::cellsOf).toList(), reading);
    this.where = ShapeColumns.require(table, reading.options());
    where.announce(table);
    Table others =
        Table.ofRecords(
            header, table.sampleRows().filter(cells -> lacks(where, cells)).toList(), reading);
    this.elsewhere = secondChoice(others);
    if (elsewhere != null) {
      elsewhere.announce(others);
    }
    int named = table.idColumn();
    int idColumn = named >= 0 ? named : LikelyIds.find(table);
    this.idName = idColumn < 0 ? null : header.get(idColumn);
    if (named < 0 && idName != null) {
      reading.chose("ids from '" + Messages.abbreviated(idName) + "'");
    }
  }

  Row row(long line, JsonNode record, Placement placement) {
    if (!(record instanceof ObjectNode object)) {
      throw new IllegalArgumentException("it is not a JSON object");
    }
    Map<String, String> flat = flattened(object);
    List<String> cells = cellsOf(flat);
    ShapeColumns own = (elsewhere != null && lacks(where, cells)) ? elsewhere : where;
    Shape shape = placement.place(own.raw().apply(cells));
    own.columns().forEach(column -> object.remove(header.get(column)));
    if (idName != null) {
      object.remove(idName);
    }
    return new Row(
        line,
        idName == null ? "" : flat.getOrDefault(idName, ""),
        shape,
        GeoJsonFeatures.properties(object, reading, line));
  }

  private static boolean lacks(ShapeColumns where, List<String> cells) {
    return where.columns().stream().allMatch(column -> cells.get(column).isEmpty());
  }

  private static @Nullable ShapeColumns secondChoice(Table others) {
    try {
      ShapeColumns found =
          others.sampleRows().findAny().isEmpty()
              ? null
              : ShapeColumns.find(others, others.reading().options());
      return (found == null || others.sampleRows().allMatch(cells -> lacks(found, cells)))
          ? null
          : found;
    } catch (IllegalArgumentException unclear) {
      // Each of those records is then skipped, and says what it lacks.
      return null;
    }
  }

  private List<String> cellsOf(Map<String, String> flat) {
    return header.stream().map(name -> flat.getOrDefault(name, "")).toList();
  }

  private static Map<String, String> flattened(JsonNode record) {
    Map<String, String> cells = new LinkedHashMap<>();
    flatten(record, "", 1, cells);
    return cells;
  }

  private static void flatten(
      JsonNode object, String prefix, int depth, Map<String, String> cells) {
    for (Map.Entry<String, JsonNode> member : object.properties()) {
      JsonNode value = member.getValue();
      if (value.isObject() && depth < MAX_DEPTH && !Geometries.isGeometry(value)) {
        flatten(value, prefix + member.getKey() + ".", depth + 1, cells);
      } else if (!value.isNull()) {
        cells.put(
            prefix + member.getKey(),
            value.isContainerNode() ? value.toString() : value.asText().strip());
      }
    }
  }
}
