package io.scopecast.formats.gis;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.crs.CoordinateSystem;
import io.scopecast.formats.input.OtherFormats;
import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.Rows;
import io.scopecast.formats.shape.Geometries;
import io.scopecast.formats.shape.Placement;
import io.scopecast.formats.table.IdColumn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteLimits;
import org.sqlite.SQLiteOpenMode;

/** One table of features in an OGC GeoPackage. */
public record GeoPackage(Path file, String name, String geometryColumn, int systemId)
    implements Part {
  private static final int HEADER_BYTES = 8;

  /** By the code in a geometry's flags: how many numbers its envelope has. */
  private static final List<Integer> ENVELOPE_NUMBERS = List.of(0, 4, 6, 6, 8);

  /** Views are left out, since they run whatever the file says. */
  public static List<Part> layers(Path file) throws IOException {
    List<Part> layers = new ArrayList<>();
    try (Connection database = open(file);
        Statement query = database.createStatement()) {
      Set<String> tables = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
      try (ResultSet rows =
          query.executeQuery("SELECT name FROM sqlite_master WHERE type = 'table'")) {
        while (rows.next()) {
          tables.add(rows.getString(1));
        }
      }
      if (!tables.contains("gpkg_contents") || !tables.contains("gpkg_spatial_ref_sys")) {
        throw OtherFormats.ofDatabase();
      }
      if (tables.contains("gpkg_geometry_columns")) {
        try (ResultSet rows =
            query.executeQuery(
                "SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns LIMIT "
                    + FileLimits.MAX_MEMBERS)) {
          while (rows.next()) {
            if (tables.contains("" + rows.getString(1))) {
              layers.add(
                  new GeoPackage(file, rows.getString(1), "" + rows.getString(2), rows.getInt(3)));
            }
          }
        }
      }
    } catch (SQLException e) {
      throw damaged(e);
    }
    if (layers.isEmpty()) {
      throw new IllegalArgumentException(
          "it is a GeoPackage with no table of features; tiles and views are not read");
    }
    return layers;
  }

  @Override
  public void read(Reading reading, boolean journeys, Rows rows) throws IOException {
    reading.countIn("row");
    try (Connection database = open(file);
        Statement query = database.createStatement()) {
      Placement placement =
          new Placement(reading, reading.options().crs() != null ? null : system(database));
      Map<String, String> types = new LinkedHashMap<>();
      String key = columns(database, types);
      String named = IdColumn.among(List.copyOf(types.keySet()), reading);
      String idName = named != null ? named : key;
      try (ResultSet table =
          query.executeQuery("SELECT * FROM \"" + name.replace("\"", "\"\"") + "\"")) {
        for (long line = 1; table.next(); line++) {
          Map<String, Value> properties = new LinkedHashMap<>();
          for (Map.Entry<String, String> column : types.entrySet()) {
            Value value = valueOf(table.getObject(column.getKey()), column.getValue());
            if (value != null) {
              properties.put(column.getKey(), value);
            }
          }
          String id = IdColumn.take(properties, idName);
          properties.remove(key);
          byte[] geometry = table.getBytes(geometryColumn);
          long number = line;
          reading.row(
              line,
              () -> rows.add(new Row(number, id, placement.place(shapeOf(geometry)), properties)));
        }
      }
    } catch (SQLException e) {
      throw damaged(e);
    }
  }

  /** Fills in the declared type of each column but the geometry's, and returns the primary key. */
  private String columns(Connection database, Map<String, String> types) throws SQLException {
    String key = "";
    try (PreparedStatement query =
        database.prepareStatement("SELECT name, type, pk FROM pragma_table_info(?)")) {
      query.setString(1, name);
      try (ResultSet columns = query.executeQuery()) {
        while (columns.next()) {
          if (!columns.getString(1).equalsIgnoreCase(geometryColumn)) {
            types.put(columns.getString(1), "" + columns.getString(2));
          }
          key = columns.getInt(3) == 1 ? columns.getString(1) : key;
        }
      }
    }
    return key;
  }

  /** Null if the file leaves it undefined. */
  private @Nullable CoordinateSystem system(Connection database) throws SQLException {
    try (PreparedStatement query =
        database.prepareStatement(
            "SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys"
                + " WHERE srs_id = ?")) {
      query.setInt(1, systemId);
      try (ResultSet row = query.executeQuery()) {
        if (!row.next()) {
          return null;
        }
        String definition = requireNonNullElse(row.getString(3), "").strip();
        if (definition.matches("(?is)(GEOG|PROJ|COMPD|COMPOUND|BOUND|GEOD).*")
            && !("EPSG".equalsIgnoreCase(row.getString(1)) && row.getInt(2) == 4326)) {
          return CoordinateSystem.ofWkt(definition);
        }
        return "EPSG".equalsIgnoreCase(row.getString(1))
            ? CoordinateSystem.named("EPSG:" + row.getInt(2))
            : null;
      }
    }
  }

  /** Binary data is no property. */
  private static @Nullable Value valueOf(@Nullable Object value, String declaredType) {
    if (value instanceof Double real) {
      return Double.isFinite(real) ? Value.of(real) : null;
    }
    if (value instanceof Number whole) {
      return declaredType.equalsIgnoreCase("BOOLEAN")
          ? Value.of(whole.longValue() != 0)
          : Value.of(whole.longValue());
    }
    return (value instanceof String text && !text.isEmpty()) ? Value.of(text) : null;
  }

  /** A short header, perhaps an envelope, and then well-known binary. */
  private static Shape shapeOf(byte @Nullable [] blob) {
    if (blob == null) {
      throw Geometries.unusable("missing");
    }
    int envelope = blob.length < HEADER_BYTES ? Integer.MAX_VALUE : (blob[3] >> 1) & 7;
    if (envelope >= ENVELOPE_NUMBERS.size() || blob[0] != 'G' || blob[1] != 'P') {
      throw new IllegalArgumentException("its geometry is damaged");
    }
    int start = Math.min(blob.length, HEADER_BYTES + Double.BYTES * ENVELOPE_NUMBERS.get(envelope));
    return Geometries.ofWellKnownBinary(Arrays.copyOfRange(blob, start, blob.length));
  }

  /**
   * A file with no log beside it is opened as unchanging, which needs no right to write in its
   * folder.
   */
  private static Connection open(Path file) throws SQLException {
    boolean hasLog = Files.exists(file.resolveSibling(file.getFileName() + "-wal"));
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    config.setOpenMode(SQLiteOpenMode.OPEN_URI);
    SQLiteConnection database =
        (SQLiteConnection)
            config.createConnection("jdbc:sqlite:" + file.toUri() + (hasLog ? "" : "?immutable=1"));
    database.setLimit(SQLiteLimits.SQLITE_LIMIT_LENGTH, FileLimits.maxRecordSize());
    return database;
  }

  private static IOException damaged(SQLException cause) {
    return cause.getErrorCode() == SQLiteErrorCode.SQLITE_TOOBIG.code
        ? FileLimits.recordTooLarge()
        : new IOException(
            "the GeoPackage is damaged: "
                + Messages.abbreviated(
                    ("" + cause.getMessage()).replaceFirst("(?s)^\\[\\w+] [^(]*\\((.*)\\)$", "$1")),
            cause);
  }
}
