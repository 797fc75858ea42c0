package io.scopecast.sources.postgres;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.FeatureRules;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import io.scopecast.formats.json.GeoJsonFeatures;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.shape.CoordinateText;
import io.scopecast.formats.shape.Geometries;
import io.scopecast.formats.shape.Placement;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Makes features of a table's rows, with the checks and repairs that a server would apply. */
final class RowMapper {
  /** Hears of each usable row. */
  interface Taker {
    void take(SourceRow row, Feature feature);
  }

  private final Sql sql;
  private final ColumnChoice columns;
  private final LayerKind kind;
  private final ReadOptions options;
  private final int[] key;
  private final int[] place;
  private final int[] properties;

  RowMapper(Sql sql, ColumnChoice columns, LayerKind kind, ReadOptions options) {
    this.sql = sql;
    this.columns = columns;
    this.kind = kind;
    this.options = options;
    this.key = placesOf(columns.key());
    this.place = placesOf(columns.place());
    this.properties = placesOf(columns.properties());
  }

  ColumnChoice columns() {
    return columns;
  }

  LayerKind kind() {
    return kind;
  }

  Reading newReading() {
    Reading reading = new Reading(options, () -> {});
    reading.allowDisk();
    return reading;
  }

  /**
   * The parts of a key are joined by slashes, and a slash within one is escaped. Empty if a part is
   * null.
   */
  String idOf(SourceRow row) {
    StringJoiner id = new StringJoiner("/");
    for (int i : key) {
      String text = row.values().get(i);
      if (text == null) {
        return "";
      }
      Column column = columns.all().get(i);
      String part =
          ((column.type().startsWith("timestamp") || column.type().equals("bpchar"))
                  && !column.isArray())
              ? Values.of(column, text).asText()
              : text;
      id.add(key.length == 1 ? part : part.replace("\\", "\\\\").replace("/", "\\/"));
    }
    return id.toString();
  }

  /**
   * An unusable row is noted in the reading. A row whose geometry is unchanged gives a feature with
   * no shape.
   */
  void map(List<SourceRow> rows, Reading reading, Taker taker) throws SQLException {
    Column geometry = columns.geometry();
    Placement placement = new Placement(reading, null);
    for (SourceRow row :
        geometry == null
            ? rows
            : new Reprojection(sql, geometry, options.crs() != null).apply(rows, place[0])) {
      String id = idOf(row);
      try {
        Feature feature =
            new Feature(
                id,
                row.unchanged().get(place[0]) ? null : shapeOf(row, placement),
                propertiesOf(row, reading));
        taker.take(
            row,
            feature.shape() == null
                ? feature
                : FeatureRules.admit(
                    Space.EARTH,
                    kind,
                    feature,
                    defect ->
                        reading.warn(
                            "zone '" + Messages.abbreviated(id) + "' was repaired: " + defect)));
      } catch (IllegalArgumentException e) {
        reading.skip("row '" + Messages.abbreviated(id) + "': " + e.getMessage());
      }
    }
  }

  /** The properties that a row is known to lack. */
  List<String> absent(SourceRow row, Feature feature) {
    return IntStream.of(properties)
        .filter(i -> !row.unchanged().get(i))
        .mapToObj(i -> columns.all().get(i).name())
        .filter(name -> !feature.properties().containsKey(name))
        .toList();
  }

  private Shape shapeOf(SourceRow row, Placement placement) {
    String first = row.values().get(place[0]);
    String last = row.values().get(place[place.length - 1]);
    if (first == null || last == null) {
      throw new IllegalArgumentException("it has no position");
    }
    if (place.length == 1 && first.startsWith(Reprojection.REFUSED)) {
      throw new IllegalArgumentException(
          "PostGIS cannot convert its geometry: " + first.substring(1));
    }
    Shape shape =
        placement.place(
            place.length == 1
                ? Geometries.ofWellKnownBinary(HexFormat.of().parseHex(first))
                : new Position(CoordinateText.number(first), CoordinateText.number(last)));
    return options.asPoints() ? Geometries.pointOf(shape) : shape;
  }

  private Map<String, Value> propertiesOf(SourceRow row, Reading reading) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    for (int i : properties) {
      String text = row.values().get(i);
      // PostgreSQL has its own word for a time that never comes.
      if (text != null
          && !(text.equals("infinity") && columns.all().get(i).name().equals(Edit.EXPIRES_AT))) {
        json.set(columns.all().get(i).name(), Values.of(columns.all().get(i), text));
      }
    }
    return GeoJsonFeatures.properties(
        json,
        name ->
            reading.warn(
                "left out values of '"
                    + Messages.abbreviated(name)
                    + "' that are NaN or infinite"));
  }

  private int[] placesOf(List<Column> some) {
    return some.stream().mapToInt(columns.all()::indexOf).toArray();
  }
}
