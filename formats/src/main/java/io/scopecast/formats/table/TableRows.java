package io.scopecast.formats.table;

import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.Rows;
import io.scopecast.formats.shape.Placement;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Rows with coordinates from a table. Each other column is a property. */
public final class TableRows {
  private TableRows() {}

  public static void read(Table table, Rows rows) {
    Reading reading = table.reading();
    ShapeColumns where = ShapeColumns.require(table, reading.options());
    where.announce(table);
    int idColumn = table.idColumn();
    if (idColumn < 0) {
      LikelyIds.suggest(table);
    }
    Placement placement = new Placement(reading, null);
    PropertyColumns columns =
        new PropertyColumns(
            table, column -> column != idColumn && !where.columns().contains(column));
    table.forEachRow(
        line -> {
          Shape shape = placement.place(where.raw().apply(line.cells()));
          rows.add(
              new Row(
                  line.number(),
                  idColumn < 0 ? "" : line.cells().get(idColumn),
                  shape,
                  columns.texts(line.cells())));
        });
    if (table.isText() && table.shortEnd() > 0) {
      reading.onShortEnd(table.shortEnd());
    }
    UnaryOperator<Map<String, Value>> typed = columns.types(where.hasDecimalCommas(table));
    rows.finishWith(row -> row.with(typed.apply(row.properties())));
  }
}
