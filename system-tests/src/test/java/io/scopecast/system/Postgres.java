package io.scopecast.system;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;

/** A real PostgreSQL that can be restarted on the same data and port. */
final class Postgres implements AutoCloseable {
  private final Path folder;
  private EmbeddedPostgres server;

  Postgres(Path folder) throws IOException {
    // Run as root, PostgreSQL drops to another user, who must be able to reach the folder.
    folder.toFile().setExecutable(true, false);
    this.folder = folder.resolve("postgres");
    this.server = start(0);
  }

  private EmbeddedPostgres start(int port) throws IOException {
    return EmbeddedPostgres.builder()
        .setDataDirectory(folder)
        .setCleanDataDirectory(false)
        .setPort(port)
        .start();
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
