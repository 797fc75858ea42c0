package io.scopecast.sources.postgres;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Has PostGIS itself turn geometries into WGS 84 with straight edges, so that every SRID, grid and
 * curve that the database knows is honoured. Most rows need none of that, and cost no query.
 */
record Reprojection(Sql sql, Column column, boolean isSystemNamed) {
  private static final int WGS_84 = 4326;
  private static final int HAS_SRID = 0x20000000;
  private static final int HEADER_DIGITS = 18;

  /** After the types of points, lines and polygons come collections and curves. */
  private static final int LAST_PLAIN_TYPE = 6;

  /**
   * A geography's edges are great circles. Pieces this long stay within a metre of them up to
   * latitude 60.
   */
  private static final int PIECE_METERS = 5_000;

  /** What stands in place of a geometry that PostGIS has refused, before its reason. */
  static final String REFUSED = "!";

  /** Replaces the geometry at one place in each row. */
  List<SourceRow> apply(List<SourceRow> rows, int place) throws SQLException {
    List<String> needy =
        rows.stream().map(row -> row.values().get(place)).filter(this::needsDatabase).toList();
    Iterator<String> converted = (needy.isEmpty() ? needy : convert(needy)).iterator();
    List<SourceRow> done = new ArrayList<>(rows.size());
    for (SourceRow row : rows) {
      if (needsDatabase(row.values().get(place))) {
        List<@Nullable String> values = new ArrayList<>(row.values());
        values.set(place, converted.next());
        done.add(new SourceRow(values, row.unchanged()));
      } else {
        done.add(row);
      }
    }
    return done;
  }

  /** The text is extended well-known binary, in hexadecimal. */
  private boolean needsDatabase(@Nullable String hex) {
    if (hex == null) {
      return false;
    }
    ByteBuffer header = ByteBuffer.wrap(HexFormat.of().parseHex(hex, 0, HEADER_DIGITS));
    int flags =
        header.order(header.get() == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN).getInt();
    int type = flags & 0xFF;
    return ((flags & HAS_SRID) != 0 && header.getInt() != WGS_84 && !isSystemNamed)
        || type > LAST_PLAIN_TYPE
        || (isGeography() && type > 1);
  }

  /** One bad geometry fails its whole query, so the list is halved until that one is found. */
  private List<String> convert(List<String> geometries) throws SQLException {
    String straight =
        isGeography()
            ? "@ST_Segmentize(hex::@geography, " + PIECE_METERS + ")::@geometry"
            : "@ST_CurveToLine(hex::@geometry)";
    String query =
        "SELECT "
            + (isSystemNamed
                ? "g"
                : "CASE WHEN @ST_SRID(g) = 0 THEN g ELSE @ST_Transform(g, 4326) END")
            + " FROM (SELECT "
            + straight
            + " AS g, place FROM unnest(?::text[]) WITH ORDINALITY u (hex, place)) s ORDER BY"
            + " place";
    try {
      return sql.query(
          query.replace("@", Sql.quoted(column.typeSchema()) + "."),
          row -> row.getString(1),
          (Object) geometries.toArray(String[]::new));
    } catch (SQLException e) {
      if (!("" + e.getSQLState()).matches("XX000|22...")) {
        throw e;
      }
      int half = geometries.size() / 2;
      return half == 0
          ? List.of(REFUSED + SqlFailures.reasonOf(e))
          : Stream.concat(
                  convert(geometries.subList(0, half)).stream(),
                  convert(geometries.subList(half, geometries.size())).stream())
              .toList();
    }
  }

  private boolean isGeography() {
    return column.type().equals("geography");
  }
}
