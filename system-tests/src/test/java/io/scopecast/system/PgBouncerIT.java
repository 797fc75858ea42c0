package io.scopecast.system;

import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The store behind PgBouncer in transaction mode, where other clients get the same sessions. */
@Timeout(180)
@Tag("installed")
class PgBouncerIT {
  /** PgBouncer itself gives each client its own application_name. */
  private static final String SETTINGS =
      "SELECT concat_ws(', ', string_agg(name || '=' || setting, ', ' ORDER BY name), (SELECT"
          + " count(*) FROM pg_prepared_statements), (SELECT count(*) FROM pg_locks WHERE locktype"
          + " = 'advisory' AND pid = pg_backend_pid())) FROM pg_settings WHERE name <>"
          + " 'application_name'";

  @TempDir Path folder;
  private int port;

  private Daemon startPooler(Postgres postgres) throws IOException {
    port = Services.freePorts(1).get(0);
    Path home = Daemon.folderIn(folder, "pgbouncer");
    Files.writeString(
        home.resolve("pgbouncer.ini"),
        """
        [databases]
        postgres = host=127.0.0.1 port=%d user=postgres
        [pgbouncer]
        listen_addr = 127.0.0.1
        listen_port = %d
        unix_socket_dir =
        auth_type = any
        pool_mode = transaction
        default_pool_size = 2
        server_round_robin = 1
        """
            .formatted(postgres.port(), port));
    return new Daemon(home, port, "/usr/sbin/pgbouncer", "pgbouncer.ini");
  }

  private String url() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
  }

  /** Holds both of the pooler's sessions at once, to see each. */
  private List<String> settingsOfSessions() throws SQLException {
    String simple = url() + "?user=other&preferQueryMode=simple";
    try (Connection one = DriverManager.getConnection(simple);
        Connection two = DriverManager.getConnection(simple)) {
      List<String> settings = new ArrayList<>();
      for (Connection connection : List.of(one, two)) {
        connection.setAutoCommit(false);
        ResultSet row = connection.createStatement().executeQuery(SETTINGS);
        row.next();
        settings.add(row.getString(1));
      }
      one.rollback();
      two.rollback();
      return settings;
    }
  }

  @Test
  void nothingLeaksToOtherClientsAndAStalledWriterIsStillCutOff() throws Exception {
    try (Postgres postgres = new Postgres(folder);
        Daemon pooler = startPooler(postgres)) {
      List<String> before = settingsOfSessions();
      Map<String, String> settings = Map.of("scopecast.data.url", url());
      try (ServiceProcess starting = Services.launch("data-server", 0, settings);
          ServiceProcess second = Services.start("data-server", 0, settings);
          ScopecastAdmin one =
              ScopecastAdmin.connect(starting.awaitReady(System.err::println).address());
          ScopecastAdmin two = ScopecastAdmin.connect(second.address())) {
        one.apply(new Edit.CreateLayer("sites", LayerKind.POINTS));
        for (int i = 0; i < 20; i++) {
          (i % 2 == 0 ? one : two).apply(Edit.put("sites", site("s" + i, i, 1)));
        }
        assertThat(settingsOfSessions()).isEqualTo(before);

        // The first server gets the lock that it waits for only once it has been frozen.
        try (Connection blocker = postgres.connect()) {
          blocker.setAutoCommit(false);
          blocker.createStatement().execute("UPDATE scopecast.head SET id = 1");
          CompletableFuture.runAsync(() -> one.apply(Edit.put("sites", site("stalled", 1, 2))));
          await()
              .until(() -> !postgres.query("SELECT 1 FROM pg_locks WHERE NOT granted").isEmpty());
          Services.signal("STOP", starting);
          blocker.rollback();
        }
        try {
          assertThat(two.apply(Edit.put("sites", site("next", 1, 3))).upserted()).isOne();
        } finally {
          Services.signal("CONT", starting);
        }
        assertThat(two.export("sites").features()).hasSize(21);
      }
    }
  }
}
