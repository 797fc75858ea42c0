package io.scopecast.formats;

import io.scopecast.core.space.Shape;
import java.util.ArrayList;
import java.util.List;

/** Rows with coordinates from a table. Each other column is a property. */
final class CsvRows {
  private CsvRows() {}

  static List<Row> read(CsvTable table, Reading reading) {
    ShapeColumns where = ShapeColumns.require(table, reading.options());
    reading.chose("coordinates from " + where.names(table));
    String idName = reading.options().idColumn();
    int idColumn = idName != null ? table.require(idName) : table.find(List.of("id"));
    Placement placement = new Placement(reading, null);
    List<CsvTable.Line> lines = new ArrayList<>();
    List<Shape> shapes = new ArrayList<>();
    table.forEachRow(
        line -> {
          shapes.add(placement.place(where.raw().apply(line.cells())));
          lines.add(line);
        });
    PropertyColumns columns =
        new PropertyColumns(
            table,
            column -> column != idColumn && !where.columns().contains(column),
            lines.stream().map(CsvTable.Line::cells).toList(),
            where.hasDecimalCommas(table));
    List<Row> rows = new ArrayList<>();
    for (CsvTable.Line line : lines) {
      String id = idColumn < 0 ? "" : line.cells().get(idColumn);
      rows.add(new Row(line.number(), id, shapes.get(rows.size()), columns.of(line.cells())));
    }
    return rows;
  }
}
