package io.scopecast.dataserver;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static io.scopecast.core.Samples.square;
import static io.scopecast.core.Samples.zone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.query.Query;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.data.Store;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.testkit.VirtualLoop;
import io.scopecast.wire.ThreadLoop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test runs on SQLite and on PostgreSQL; those of several replicas, on PostgreSQL alone. */
class SqlStoreTest {

  @TempDir Path temp;

  private final VirtualLoop loop = new VirtualLoop();

  /** A place for a store. */
  private interface Place {
    Database open();

    /** Copies it while it is closed, as a backup that is then restored. */
    Place copy() throws Exception;
  }

  private Place place(String kind) {
    return kind.equals("sqlite") ? folder(temp.resolve("odd ?name #%20")) : postgresDatabase();
  }

  private Place folder(Path folder) {
    return new Place() {
      @Override
      public Database open() {
        return Database.sqlite(folder);
      }

      @Override
      public Place copy() throws IOException {
        Files.copy(
            folder.resolve("scopecast.db"),
            Files.createDirectory(temp.resolve("copy")).resolve("scopecast.db"));
        return folder(temp.resolve("copy"));
      }
    };
  }

  private static Place postgresDatabase() {
    return postgresDatabase("template0");
  }

  private static Place postgresDatabase(String template) {
    String name = TestPostgres.createDatabase(template);
    return new Place() {
      @Override
      public Database open() {
        return Database.postgres(TestPostgres.url("postgres", name), "postgres", "", null);
      }

      @Override
      public Place copy() {
        return postgresDatabase(name);
      }
    };
  }

  private Replica replica(Database database, int retained) {
    return new Replica(
        S2Grid.DEFAULT,
        new SqlStore(database, 10),
        loop,
        new Replica.Settings(Duration.ofMillis(100), retained));
  }

  private <T> T withReplica(Place place, Function<Replica, T> use) throws IOException {
    try (Database database = place.open();
        Replica replica = replica(database, 3)) {
      return use.apply(replica);
    }
  }

  private static ChangeLog logOf(Place place) throws IOException {
    try (Database database = place.open()) {
      return new SqlStore(database, 10).open().log();
    }
  }

  private static Map<String, List<Feature>> contents(Replica replica) {
    return replica.layers().stream()
        .collect(
            Collectors.toMap(
                l -> l.id() + l.name() + l.size() + l.revision(),
                l -> replica.export(l.name()).features()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void reopensWithEverythingExactlyAsItWasWritten(String kind) throws IOException {
    Place place = place(kind);
    Feature site =
        site("'; DROP TABLE features; --", 0.1 + 0.2, -1e-300)
            .with("zip", Value.of("00501"))
            .with("名", Value.of("😀\u0000"))
            .with("big", Value.of(Long.MIN_VALUE))
            .with("real", Value.of(2.0))
            .with("open", Value.of(false));
    Feature zone =
        zone(
            "z",
            "MULTIPOLYGON(((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1)), ((20 20, 21 20, 20 21, 20"
                + " 20)))");
    Map<String, List<Feature>> written =
        withReplica(
            place,
            replica -> {
              replica.apply(new Edit.Import("gone", LayerKind.POINTS, sites(1, 1)));
              replica.apply(new Edit.Import("zones", LayerKind.ZONES, List.of(zone)));
              replica.apply(new Edit.DropLayer("gone"));
              replica.apply(new Edit.Import("sites", LayerKind.POINTS, List.of(site("old", 1, 1))));
              replica.apply(new Edit.Batch("sites", List.of(site), List.of("old")));
              return contents(replica);
            });
    assertThat(withReplica(place, SqlStoreTest::contents))
        .isEqualTo(written)
        .containsValues(List.of(site), List.of(zone));
    ChangeLog log = logOf(place);
    assertThat(log.between(0, 5)).extracting(Change::revision).containsExactly(3L, 4L, 5L);
    assertThat(log.floor()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void aRestartContinuesTheHistoryAndARestoredCopyOnlyItsOwnPart(String kind) throws Exception {
    Place live = place(kind);
    Version early =
        withReplica(live, r -> r.apply(new Edit.CreateLayer("a", LayerKind.POINTS))).version();
    Place restored = live.copy();
    Version late = withReplica(live, r -> r.apply(Edit.put("a", site("x", 1, 1)))).version();
    Version fork = withReplica(restored, r -> r.apply(Edit.put("a", site("y", 2, 2)))).version();

    assertThat(fork.revision()).isEqualTo(late.revision());
    assertThat(fork.epoch()).isNotEqualTo(late.epoch());
    assertThat(Stream.of(early, late, fork).map(logOf(live)::continues))
        .containsExactly(true, true, false);
    assertThat(Stream.of(early, late, fork).map(logOf(restored)::continues))
        .containsExactly(true, false, true);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void aStoreThatIsSetBackUnderItsReplicaBeginsANewEpoch(String kind) throws IOException {
    try (Database database = place(kind).open()) {
      Replica replica = replica(database, 10);
      replica.apply(new Edit.CreateLayer("a", LayerKind.POINTS));
      Version lost = replica.apply(Edit.put("a", site("x", 1, 1))).version();
      for (String sql :
          List.of(
              "DELETE FROM features",
              "DELETE FROM edits",
              "DELETE FROM changes WHERE revision = 2",
              "UPDATE head SET revision = 1")) {
        Transaction.run(database, transaction -> transaction.update(sql));
      }
      assertThat(replica.apply(Edit.put("a", site("y", 1, 1))).version().epoch())
          .isNotEqualTo(lost.epoch());
      assertThat(replica.export("a").features()).containsExactly(site("y", 1, 1));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void keepsValuesWithTheirDistributionAndDropsCachesWhenCellsChangeSize(String kind)
      throws IOException {
    Place place = place(kind);
    Feature toll = square("z", 0, 0, 1).with("cents", Value.of(5));
    Version written =
        withReplica(place, r -> r.apply(new Edit.Import("tolls", LayerKind.VALUES, List.of(toll))))
            .version();
    assertThat(
            withReplica(place, r -> r.answer(new QueryRequest(Query.value("tolls"), at(0.5, 0.5))))
                .answer()
                .features())
        .containsExactly(toll.withShape(null));
    assertThat(logOf(place).continues(written)).isTrue();
    try (Database database = place.open()) {
      assertThat(new SqlStore(database, 11).open().log().continues(written)).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void aCommitThatFailsHalfwayLeavesNothing(String kind) throws IOException {
    try (Database database = place(kind).open()) {
      Replica replica = replica(database, 3);
      Transaction.run(
          database,
          t ->
              t.update(
                  "INSERT INTO changes VALUES (1, 1, ?)",
                  (Object) new byte[] {0, 0, 0, 0, 0, 0, 0, 1}));
      assertThatThrownBy(() -> replica.apply(new Edit.Import("a", LayerKind.POINTS, sites(1, 1))))
          .hasMessageContaining("did not confirm");
      Store.Contents contents = new SqlStore(database, 10).open();
      assertThat(contents.log().head()).isZero();
      assertThat(contents.layers()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void refusesADatabaseFromALaterRelease(String kind) throws IOException {
    Place place = place(kind);
    try (Database database = place.open()) {
      Transaction.run(
          database,
          t ->
              t.update(
                  "INSERT INTO flyway_schema_history VALUES (99, '99', 'later', 'SQL', 'V99.sql',"
                      + " 1, '', '2030-01-01 00:00:00', 1, true)"));
    }
    assertThatThrownBy(place::open).hasMessageContaining("99");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 1_000})
  void replicasThatTakeTurnsToWriteHoldTheSameLayers(int retained) throws IOException {
    Place place = postgresDatabase();
    Random random = new Random(retained);
    try (Database one = place.open();
        Database two = place.open()) {
      List<Replica> replicas = List.of(replica(one, retained), replica(two, retained));
      for (int step = 0; step < 200; step++) {
        Replica writer = replicas.get(step / 5 % 2);
        String layer = random.nextBoolean() ? "a" : "b";
        String id = "s" + random.nextInt(4);
        boolean isValues = layer.equals("b");
        Feature feature =
            isValues ? square(id, random.nextInt(5), 0, 1) : site(id, random.nextInt(90), 0);
        Edit edit =
            List.of(
                    Edit.put(layer, feature),
                    Edit.put(layer, feature.with("n", Value.of(step))),
                    Edit.delete(layer, id),
                    new Edit.Import(
                        layer, isValues ? LayerKind.VALUES : LayerKind.POINTS, List.of(feature)),
                    new Edit.DropLayer(layer))
                .get(random.nextInt(5));
        Throwable refusal = catchThrowable(() -> writer.apply(edit));
        assertThat(refusal == null || refusal.getMessage().startsWith("no layer"))
            .as("%s", refusal)
            .isTrue();
        if (step % 7 == 0) {
          loop.advance(Duration.ofMillis(100));
          assertThat(contents(replicas.get(0))).isEqualTo(contents(replicas.get(1)));
          assertThat(replicas.get(0).version()).isEqualTo(replicas.get(1).version());
        }
      }
      assertThat(replicas.get(1).version().revision()).isGreaterThan(40);
    }
  }

  @Test
  void concurrentWritersOnTwoReplicasGetEveryRevisionOnce() throws Exception {
    Place place = postgresDatabase();
    try (Database one = place.open();
        Database two = place.open();
        ThreadLoop clock = new ThreadLoop("test");
        Replica first =
            new Replica(S2Grid.DEFAULT, new SqlStore(one, 10), clock, Replica.Settings.DEFAULT);
        Replica second =
            new Replica(S2Grid.DEFAULT, new SqlStore(two, 10), clock, Replica.Settings.DEFAULT)) {
      first.apply(new Edit.CreateLayer("a", LayerKind.POINTS));
      List<CompletableFuture<List<Long>>> writers = new ArrayList<>();
      for (Replica replica : List.of(first, second)) {
        String prefix = writers.size() + "-";
        writers.add(
            CompletableFuture.supplyAsync(
                () ->
                    IntStream.range(0, 100)
                        .mapToObj(
                            i ->
                                replica
                                    .apply(Edit.put("a", site(prefix + i, i, 0)))
                                    .version()
                                    .revision())
                        .toList(),
                task -> new Thread(task).start()));
      }
      assertThat(writers.stream().flatMap(writer -> writer.join().stream()).sorted())
          .isEqualTo(LongStream.rangeClosed(2, 201).boxed().toList());
    }
  }
}
