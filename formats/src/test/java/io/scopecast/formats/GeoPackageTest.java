package io.scopecast.formats;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.zone;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Space;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.io.WKBWriter;
import org.locationtech.jts.io.WKTReader;

class GeoPackageTest extends UserFiles {
  private static final String SCHEMA =
      """
      CREATE TABLE gpkg_contents (table_name);
      CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
      INSERT INTO gpkg_spatial_ref_sys VALUES (4326, 'EPSG', 4326, ''), (9, 'EPSG', 32633, 'undefined');
      CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
      """;

  private Path database(String sql) throws SQLException {
    Path file = temp.resolve("in");
    try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + file);
        Statement statement = database.createStatement()) {
      statement.executeUpdate(sql);
    }
    return file;
  }

  private static String layer(String name, int system, String wkt) throws Exception {
    String geometry =
        "4750000100000000" + WKBWriter.toHex(new WKBWriter().write(new WKTReader().read(wkt)));
    return """
    INSERT INTO gpkg_geometry_columns VALUES ('%s', 'geom', %d);
    CREATE TABLE "%s" (fid INTEGER PRIMARY KEY, geom, open BOOLEAN, fee REAL, photo BLOB);
    INSERT INTO "%3$s" VALUES (5, x'%s', 1, 2.5, x'00'), (6, NULL, 0, 0, NULL);
    """
        .formatted(name, system, name.replace("\"", "\"\""), geometry);
  }

  @Test
  void rowsKeepTheirKeysAndTypes() throws Exception {
    assertThat(read(database(SCHEMA + layer("a\"; b", 4326, "POINT(1 2)"))))
        .containsExactly(site("5", 1, 2).with("open", Value.of(true)).with("fee", Value.of(2.5)));
    assertThat(reading.skips())
        .singleElement()
        .asString()
        .startsWith("row 2: its geometry is missing");
  }

  @Test
  void theKindOrTheNamePicksALayer() throws Exception {
    String triangle = "POLYGON((0 0, 1 0, 0 1, 0 0))";
    Path file =
        database(SCHEMA + layer("shops", 9, "POINT(500000 0)") + layer("parks", 4326, triangle));

    assertRefused(file, "'shops', 'parks'", "--source-layer");
    assertThat(read(file, LayerKind.ZONES).get(0).shape()).isEqualTo(zone("", triangle).shape());
    pick("SHOPS");
    assertThat(Space.EARTH.distance(read(file).get(0).position(), at(15, 0))).isLessThan(0.01);
    pick("inns");
    assertRefused(file, "no layer or sheet 'inns'", "'shops', 'parks'");
  }

  @Test
  void anotherDatabaseIsNamed() throws Exception {
    assertRefused(database("CREATE TABLE t (a)"), "a SQLite database, but no GeoPackage");
  }
}
