package io.scopecast.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** Two PostgreSQL servers from the system's packages, of which one streams to the other. */
final class PrimaryAndStandby implements AutoCloseable {
  private final List<Integer> ports = Services.freePorts(2);
  private final Daemon primary;
  private final Daemon standby;

  PrimaryAndStandby(Path parent, boolean synchronous) throws Exception {
    Path first = Daemon.folderIn(parent, "primary");
    Path second = Daemon.folderIn(parent, "standby");
    Daemon.run(first, program("initdb"), "-D.", "-Upostgres", "-Atrust", "-EUTF8", "--no-sync");
    primary = start(first, 0);
    Daemon.run(
        second,
        program("pg_basebackup"),
        "-D" + second,
        "-R",
        "-cfast",
        "--no-sync",
        "-h127.0.0.1",
        "-p" + ports.get(0),
        "-Upostgres");
    standby = start(second, 1);
    if (synchronous) {
      set(0, "synchronous_standby_names", "*");
    }
    await()
        .until(
            () ->
                query(
                        0,
                        "SELECT count(*) FROM pg_stat_replication WHERE sync_state = '"
                            + (synchronous ? "sync" : "async")
                            + "'")
                    .equals("1"));
  }

  private static String program(String name) {
    File[] versions =
        new File("/usr/lib/postgresql")
            .listFiles(version -> new File(version, "bin/postgres").exists());
    assertThat(versions).as("apt-get install postgresql").isNotEmpty();
    return new File(versions[0], "bin/" + name).getPath();
  }

  private Daemon start(Path folder, int server) throws IOException {
    Daemon daemon =
        new Daemon(
            folder,
            ports.get(server),
            program("postgres"),
            "-D" + folder,
            "-h127.0.0.1",
            "-p" + ports.get(server),
            "-k",
            "");
    await().ignoreExceptions().until(() -> query(server, "SELECT 1").equals("1"));
    return daemon;
  }

  /** The standby comes first in the URL. */
  Map<String, String> settings() {
    return Map.of(
        "scopecast.data.url",
        "jdbc:postgresql://127.0.0.1:" + ports.get(1) + ",127.0.0.1:" + ports.get(0) + "/postgres",
        "scopecast.data.user",
        "postgres");
  }

  /** From now on, commits do not reach the standby. */
  void cutReplication() throws SQLException {
    set(1, "primary_conninfo", "");
    await().until(() -> query(0, "SELECT count(*) FROM pg_stat_replication").equals("0"));
  }

  void awaitStandby() throws SQLException {
    String written = query(0, "SELECT pg_current_wal_lsn()");
    await()
        .until(() -> query(1, "SELECT pg_last_wal_replay_lsn() >= '" + written + "'").equals("t"));
  }

  void killPrimaryAndPromote() throws SQLException {
    primary.close();
    assertThat(query(1, "SELECT pg_promote()")).isEqualTo("t");
  }

  private void set(int server, String name, String value) throws SQLException {
    query(server, "ALTER SYSTEM SET " + name + " = '" + value + "'");
    query(server, "SELECT pg_reload_conf()");
  }

  private String query(int server, String sql) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:" + ports.get(server) + "/postgres?user=postgres");
        java.sql.Statement statement = connection.createStatement()) {
      return statement.execute(sql) && statement.getResultSet().next()
          ? statement.getResultSet().getString(1)
          : "";
    }
  }

  @Override
  public void close() {
    primary.close();
    standby.close();
  }
}
