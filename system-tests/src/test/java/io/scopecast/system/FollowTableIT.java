package io.scopecast.system;

import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Follows tables of a real PostGIS. */
@Timeout(300)
@Tag("installed")
class FollowTableIT {
  @TempDir static Path temp;
  static Postgres postgres;
  static ServiceProcess server;
  static ScopecastAdmin admin;

  @BeforeAll
  static void start() throws Exception {
    postgres = Postgres.withPostGis(temp);
    server = Services.standalone(temp.resolve("data"));
    admin = ScopecastAdmin.connect(server.address());
  }

  @AfterAll
  static void stop() throws IOException {
    admin.close();
    server.close();
    postgres.close();
  }

  private static String line(String table, String more) {
    return ("follow "
            + postgres.url("postgres")
            + " --table "
            + table
            + " --layer "
            + table
            + " "
            + more)
        .strip();
  }

  private static RunningCommand follow(String table, String more) throws IOException {
    return new RunningCommand(temp, server, line(table, more));
  }

  private static void awaitLayer(String layer, Feature... features) {
    Eventually.holds(() -> assertThat(admin.export(layer).features()).containsExactly(features));
  }

  private static void restartServer() throws Exception {
    int port = Services.portOf(server);
    Services.kill(server);
    server =
        Services.start(
            "deploy/standalone",
            port,
            Map.of("scopecast.data.dir", temp.resolve("data").toString()));
  }

  @Test
  @Tag("long")
  void underRandomTransactionsAndKillsTheLayerShowsWholeTransactionsAndEndsEqual()
      throws Exception {
    Random random = new Random(Long.getLong("scopecast.seed", 1));
    RandomTransactions table = new RandomTransactions(postgres, random);
    RunningCommand follower = follow("plots", "");
    RunningCommand standby = follow("plots", "");
    try {
      table.awaitEqual(admin);
      for (int round = 0; round < Integer.getInteger("scopecast.rounds", 8); round++) {
        for (int i = 10 + random.nextInt(30); i > 0; i--) {
          table.commitOrRollBack();
          table.assertWhole(admin);
        }
        switch (round % 8) {
          case 2 -> {
            postgres.stop();
            postgres.resume();
          }
          case 4 -> restartServer();
          case 6 -> table.addColumn();
          default -> {
            follower.close();
            follower = standby;
            standby = follow("plots", "");
          }
        }
        table.commitOrRollBack();
        table.awaitEqual(admin);
      }
    } finally {
      follower.close();
      standby.close();
    }
  }

  @Test
  @Tag("long")
  void aKilledFollowerResumesFromItsSlotOrLoadsAgainIfThatIsLost() throws Exception {
    postgres.execute(
        "CREATE TABLE stops (line text, n int, lon float8, lat float8, PRIMARY KEY (line, n));"
            + " INSERT INTO stops VALUES ('a/b', 1, 1, 2); CREATE TABLE busy (n int)");
    String slots = " FROM pg_replication_slots WHERE slot_name LIKE 'scopecast_stops_%'";
    try (RunningCommand follower = follow("stops", "")) {
      awaitLayer("stops", stop(1));
      assertThat(follower.log())
          .contains(
              "Created the publication scopecast_stops_",
              "Created the replication slot scopecast_stops_");
      postgres.execute("INSERT INTO busy SELECT generate_series(1, 1000)");
      String end = postgres.query("SELECT pg_current_wal_flush_lsn()").get(0);
      Eventually.holds(
          () ->
              assertThat(postgres.query("SELECT confirmed_flush_lsn >= '" + end + "'" + slots))
                  .containsExactly("t"));
    }
    postgres.execute("UPDATE stops SET n = 2");
    try (RunningCommand follower = follow("stops", "")) {
      awaitLayer("stops", stop(2));
      assertThat(follower.log()).doesNotContain("Loading");
    }
    Eventually.holds(
        () -> assertThat(postgres.query("SELECT active" + slots)).containsExactly("f"));
    postgres.execute("UPDATE stops SET n = 3");
    postgres.execute("SELECT pg_drop_replication_slot(slot_name)" + slots);
    try (RunningCommand follower = follow("stops", "")) {
      awaitLayer("stops", stop(3));
      assertThat(follower.log()).contains("its replication slot was lost");
    }

    assertThat(Command.run(server, line("stops", "--remove SERVER")).status()).isZero();
    assertThat(
            postgres.query(
                "SELECT slot_name"
                    + slots
                    + " UNION SELECT pubname FROM pg_publication WHERE pubname LIKE '%stops%'"))
        .isEmpty();
  }

  private static Feature stop(int number) {
    return site("a\\/b/" + number, 1, 2).with("line", Value.of("a/b")).with("n", Value.of(number));
  }

  @Test
  @Tag("long")
  void aTransactionThatTheHeapCannotHoldAndATruncatedPartitionAreLoaded() throws Exception {
    postgres.execute(
        "CREATE TABLE many (id int PRIMARY KEY, g geometry(Point, 4326)) PARTITION BY RANGE (id);"
            + " CREATE TABLE low PARTITION OF many FOR VALUES FROM (0) TO (10); CREATE TABLE high"
            + " PARTITION OF many DEFAULT");
    try (RunningCommand follower = follow("many", "")) {
      awaitLayer("many");
      postgres.execute(
          "INSERT INTO many SELECT i, ST_Point(i % 100, i / 2000.0, 4326) FROM generate_series(1,"
              + " 80000) i");
      follower.awaitLog("80,000 new or changed");
      postgres.execute("TRUNCATE high; DELETE FROM many WHERE id > 1");
      awaitLayer("many", site("1", 1, 0.0005));
      assertThat(follower.log()).contains("too large to hold");
    }
  }

  @Test
  void aTableThatIsSwappedByRenamingIsFollowedWithItsDomains() throws Exception {
    postgres.execute(
        "CREATE DOMAIN small AS int; CREATE DOMAIN tiny AS small; CREATE TABLE swapped (id int"
            + " PRIMARY KEY, lon real, lat real); CREATE TABLE next (LIKE swapped INCLUDING ALL, n"
            + " tiny, ns tiny[]); INSERT INTO next VALUES (1, 1, 2, 3, '{4}')");
    try (RunningCommand follower = follow("swapped", "")) {
      follower.awaitLog("0 new or changed");
      postgres.execute("ALTER TABLE swapped RENAME TO former; ALTER TABLE next RENAME TO swapped");
      awaitLayer("swapped", site("1", 1, 2).with("n", Value.of(3)).withJson("ns", "[4]"));
    }
  }

  @Test
  @Tag("long")
  void aStandbyTakesOverFromAFrozenFollower() throws Exception {
    postgres.execute("CREATE TABLE frozen (id int PRIMARY KEY, lon real, lat real)");
    try (RunningCommand first = follow("frozen", "")) {
      first.awaitLog("0 new or changed");
      try (RunningCommand second = follow("frozen", "")) {
        second.awaitLog("Another follower holds");
        first.freeze();
        postgres.execute("INSERT INTO frozen VALUES (1, 1, 2)");
        awaitLayer("frozen", site("1", 1, 2));
        assertThat(second.log()).doesNotContain("is in use", "Loading");
      }
    }
  }

  @Test
  void aViewIsPolledAndAGeographyKeepsItsGreatCircles() throws Exception {
    postgres.execute(
        "CREATE TABLE seas (id int, g geography); INSERT INTO seas VALUES (1, 'POLYGON((0 60, 40"
            + " 60, 20 50, 0 60))'), (2, NULL); CREATE VIEW waters AS SELECT * FROM seas");
    try (RunningCommand follower = follow("waters", "--every 200ms")) {
      follower.awaitLog("skipped row '2'");
      postgres.execute("UPDATE seas SET id = 3 WHERE id = 1");
      Eventually.holds(
          () ->
              assertThat(admin.export("waters").features())
                  .extracting(Feature::id)
                  .containsExactly("3"));
    }
    assertThat(admin.export("waters").features().get(0).shape().boxes().get(0).north())
        .isCloseTo(61.52, within(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lines|(id int PRIMARY KEY, g geometry); INSERT INTO lines VALUES (1,"
            + " ST_MakeLine(ST_Point(0, 0), ST_Point(1, 1)))|postgres|none of its 1 rows is usable",
        "keyless|(id int, lon real, lat real)|postgres|must be its primary key",
        "twofold|(id int PRIMARY KEY, a geometry, b geography)|postgres|--geometry-column",
        "computed|(id int PRIMARY KEY, x real, g geometry GENERATED ALWAYS AS (ST_Point(x, x))"
            + " STORED)|postgres|is generated",
        "weak|(id int PRIMARY KEY, lon real, lat real); CREATE USER reader; GRANT SELECT ON weak TO"
            + " reader|reader|ALTER ROLE \"reader\" REPLICATION",
        "theirs|(id int PRIMARY KEY, lon real, lat real); CREATE USER copier REPLICATION; GRANT"
            + " SELECT ON theirs TO copier|copier|owner run: CREATE PUBLICATION"
      })
  void whatCannotBeReplicatedIsExplainedAndNothingIsCreated(
      String table, String definition, String user, String advice) throws SQLException {
    postgres.execute("CREATE TABLE " + table + " " + definition);

    Command failed =
        Command.run(
            server,
            "follow "
                + postgres.url(user + ":s3cr")
                + " --table "
                + table
                + " --layer "
                + table
                + " SERVER");

    assertThat(failed.err()).contains(advice).doesNotContain("s3cr");
    assertThat(
            postgres.query(
                "SELECT pubname FROM pg_publication_tables WHERE tablename = '" + table + "'"))
        .isEmpty();
  }

  @Test
  void aServerWithoutLogicalReplicationNamesItsSetting(@TempDir Path other) throws Exception {
    try (Postgres plain = new Postgres(other)) {
      plain.execute("CREATE TABLE t (id int PRIMARY KEY, lon real, lat real)");

      assertThat(
              Command.run(server, "follow " + plain.url("postgres") + " --table t --layer t SERVER")
                  .err())
          .contains("wal_level is 'replica'", "--every");
    }
  }
}
