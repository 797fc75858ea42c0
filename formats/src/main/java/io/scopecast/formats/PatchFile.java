package io.scopecast.formats;

import io.scopecast.core.admin.Patch;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.formats.json.GeoJsonFeatures;
import io.scopecast.formats.json.JsonList;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.shape.Placement;
import io.scopecast.formats.table.PropertyColumns;
import io.scopecast.formats.table.ShapeColumns;
import io.scopecast.formats.table.Table;
import io.scopecast.formats.table.TablePart;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Reads changes to parts of features: a table with ids, or GeoJSON. Coordinates are optional in
 * both.
 */
public final class PatchFile {
  private PatchFile() {}

  public static List<Patch> read(Path path, Reading reading) {
    return Parts.read(
        path,
        reading,
        List.of(),
        part -> {
          List<Patch> patches = new ArrayList<>();
          if (part instanceof TablePart table) {
            readTable(table.open(reading), patches);
          } else if (part instanceof JsonList list) {
            Placement placement =
                new Placement(
                    reading, GeoJsonFeatures.systemOf(list.file().member("crs"), reading));
            list.file()
                .forEach(
                    list.path(),
                    reading,
                    (line, node) ->
                        reading.row(
                            line,
                            () -> {
                              if (!node.has("properties") && !node.has("geometry")) {
                                throw new IllegalArgumentException("it is not a GeoJSON feature");
                              }
                              patches.add(
                                  GeoJsonBody.patchOf(
                                      node,
                                      GeoJsonFeatures.idOf(node, reading.options().idColumn()),
                                      placement));
                            }));
          } else {
            throw new IllegalArgumentException(
                "changes to parts of features must be a table or GeoJSON");
          }
          reading.requireAny(patches.size(), "changes");
          return patches;
        });
  }

  /** An empty cell changes nothing. */
  private static void readTable(Table table, List<Patch> patches) {
    int id = table.idColumn() >= 0 ? table.idColumn() : table.require("id");
    ShapeColumns where = ShapeColumns.find(table, table.reading().options());
    List<Integer> coordinates = where == null ? List.of() : where.columns();
    if (where != null) {
      where.announce(table);
    }
    Placement placement = new Placement(table.reading(), null);
    PropertyColumns columns =
        new PropertyColumns(table, column -> column != id && !coordinates.contains(column));
    List<Feature> texts = new ArrayList<>();
    table.forEachRow(
        line -> {
          boolean stays =
              coordinates.stream().allMatch(column -> line.cells().get(column).isEmpty());
          texts.add(
              new Feature(
                  line.cells().get(id),
                  (where == null || stays)
                      ? null
                      : placement.place(where.raw().apply(line.cells())),
                  columns.texts(line.cells())));
        });
    UnaryOperator<Map<String, Value>> typed =
        columns.types(where != null && where.hasDecimalCommas(table));
    texts.forEach(
        row ->
            patches.add(
                new Patch(
                    new Feature(row.id(), row.shape(), typed.apply(row.properties())), List.of())));
  }
}
