package io.scopecast.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;

/** A real PostgreSQL that can be restarted on the same data and port. */
final class Postgres implements AutoCloseable {
  private final Path folder;
  private final Consumer<EmbeddedPostgres.Builder> setup;
  private EmbeddedPostgres server;

  Postgres(Path folder) throws IOException {
    this(folder, builder -> {});
  }

  private Postgres(Path folder, Consumer<EmbeddedPostgres.Builder> setup) throws IOException {
    this.setup = setup;
    // Run as root, PostgreSQL drops to another user, who must be able to reach the folder.
    folder.toFile().setExecutable(true, false);
    this.folder = folder.resolve("postgres");
    this.server = start(0);
  }

  /** One from the system's packages, which the test needs, with PostGIS and logical replication. */
  static Postgres withPostGis(Path folder) throws IOException, SQLException {
    File[] versions =
        new File("/usr/lib/postgresql")
            .listFiles(
                version ->
                    new File(
                            "/usr/share/postgresql/"
                                + version.getName()
                                + "/extension/postgis.control")
                        .exists());
    assertThat(versions).as("apt-get install postgresql postgresql-postgis").isNotEmpty();
    Postgres postgres =
        new Postgres(
            folder,
            builder ->
                builder
                    .setPgBinaryResolver((system, machine) -> linksTo(versions[0]))
                    .setServerConfig("wal_level", "logical")
                    .setServerConfig("synchronous_commit", "on")
                    .setServerConfig("unix_socket_directories", "''"));
    postgres.execute("CREATE EXTENSION postgis");
    return postgres;
  }

  /** The library takes its programs from an archive, so this one holds links to the system's. */
  private static InputStream linksTo(File installation) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar =
        new TarArchiveOutputStream(new XZCompressorOutputStream(bytes))) {
      tar.putArchiveEntry(new TarArchiveEntry("bin/"));
      tar.closeArchiveEntry();
      for (String program : List.of("bin/initdb", "bin/pg_ctl", "bin/postgres")) {
        TarArchiveEntry link = new TarArchiveEntry(program, TarArchiveEntry.LF_SYMLINK);
        link.setLinkName(new File(installation, program).getPath());
        tar.putArchiveEntry(link);
        tar.closeArchiveEntry();
      }
    }
    return new ByteArrayInputStream(bytes.toByteArray());
  }

  private EmbeddedPostgres start(int port) throws IOException {
    EmbeddedPostgres.Builder builder = EmbeddedPostgres.builder();
    setup.accept(builder);
    return builder.setDataDirectory(folder).setCleanDataDirectory(false).setPort(port).start();
  }

  int port() {
    return server.getPort();
  }

  Map<String, String> settings() {
    return Map.of(
        "scopecast.data.url",
        "jdbc:postgresql://localhost:" + port() + "/postgres",
        "scopecast.data.user",
        "postgres");
  }

  Connection connect() throws SQLException {
    return server.getPostgresDatabase().getConnection();
  }

  void execute(String sql) throws SQLException {
    try (Connection connection = connect()) {
      connection.createStatement().execute(sql);
    }
  }

  /** The first column. */
  List<String> query(String sql) throws SQLException {
    try (Connection connection = connect();
        ResultSet rows = connection.createStatement().executeQuery(sql)) {
      List<String> values = new ArrayList<>();
      while (rows.next()) {
        values.add(rows.getString(1));
      }
      return values;
    }
  }

  String url(String user) {
    return "postgresql://" + user + "@127.0.0.1:" + port() + "/postgres";
  }

  void stop() throws IOException {
    server.close();
  }

  void resume() throws IOException {
    server = start(port());
  }

  @Override
  public void close() throws IOException {
    stop();
  }
}
