package io.scopecast.dataserver;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static io.scopecast.core.Samples.square;
import static io.scopecast.core.Samples.zone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.Samples;
import io.scopecast.core.data.Edit;
import io.scopecast.core.data.LayerInfo;
import io.scopecast.core.data.Replica;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.layer.LayerKind;
import io.scopecast.core.log.Change;
import io.scopecast.core.log.ChangeLog;
import io.scopecast.core.log.Version;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.core.time.VirtualLoop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqlStoreTest {
  @TempDir Path temp;

  private <T> T withReplica(Path folder, Function<Replica, T> use) throws IOException {
    try (DataFolder data = DataFolder.open(folder)) {
      Replica.Settings settings = new Replica.Settings(Duration.ofMillis(100), 3);
      return use.apply(
          new Replica(
              Samples.GRID, new SqlStore(data.database(), 10), new VirtualLoop(), settings));
    }
  }

  private ChangeLog logOf(Path folder) throws IOException {
    try (DataFolder data = DataFolder.open(folder)) {
      return new SqlStore(data.database(), 10).open().log();
    }
  }

  @Test
  void reopensWithEverythingExactlyAsItWasWritten() throws IOException {
    Path folder = temp.resolve("odd ?name #%20");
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
    List<LayerInfo> layers =
        withReplica(
            folder,
            replica -> {
              replica.apply(new Edit.Import("gone", LayerKind.POINTS, sites(1, 1)));
              replica.apply(new Edit.Import("zones", LayerKind.ZONES, List.of(zone)));
              replica.apply(new Edit.DropLayer("gone"));
              replica.apply(new Edit.Import("sites", LayerKind.POINTS, List.of(site("old", 1, 1))));
              replica.apply(new Edit.Batch("sites", List.of(site), List.of("old")));
              return replica.layers();
            });
    assertThat(withReplica(folder, Replica::layers)).isEqualTo(layers).hasSize(2);
    assertThat(withReplica(folder, r -> r.export("sites")).features()).containsExactly(site);
    assertThat(withReplica(folder, r -> r.export("zones")).features()).containsExactly(zone);
    ChangeLog log = logOf(folder);
    assertThat(log.between(0, 5)).extracting(Change::revision).containsExactly(3L, 4L, 5L);
    assertThat(log.floor()).isEqualTo(2);
  }

  @Test
  void aRestartContinuesTheHistoryAndARestoredCopyOnlyItsOwnPart() throws IOException {
    Path live = temp.resolve("live");
    Path backup = Files.createDirectory(temp.resolve("backup"));
    Version early =
        withReplica(live, r -> r.apply(new Edit.CreateLayer("a", LayerKind.POINTS))).version();
    Files.copy(live.resolve("scopecast.db"), backup.resolve("scopecast.db"));
    Version late = withReplica(live, r -> r.apply(Edit.put("a", site("x", 1, 1)))).version();
    Version fork = withReplica(backup, r -> r.apply(Edit.put("a", site("y", 2, 2)))).version();

    assertThat(fork.revision()).isEqualTo(late.revision());
    assertThat(Stream.of(early, late, fork).map(logOf(live)::continues))
        .containsExactly(true, true, false);
    assertThat(Stream.of(early, late, fork).map(logOf(backup)::continues))
        .containsExactly(true, false, true);
  }

  @Test
  void keepsValuesWithTheirDistributionAndDropsCachesWhenCellsChangeSize() throws IOException {
    Feature toll = square("z", 0, 0, 1).with("cents", Value.of(5));
    Version written =
        withReplica(temp, r -> r.apply(new Edit.Import("tolls", LayerKind.VALUES, List.of(toll))))
            .version();
    assertThat(
            withReplica(temp, r -> r.answer(new QueryRequest(Query.value("tolls"), at(0.5, 0.5))))
                .answer()
                .features())
        .containsExactly(toll.withShape(null));
    assertThat(logOf(temp).continues(written)).isTrue();
    try (DataFolder data = DataFolder.open(temp)) {
      assertThat(new SqlStore(data.database(), 11).open().log().continues(written)).isFalse();
    }
  }

  @Test
  void aCommitThatFailsHalfwayLeavesNothing() throws IOException {
    try (DataFolder data = DataFolder.open(temp)) {
      SqlStore store = new SqlStore(data.database(), 10);
      Replica replica =
          new Replica(Samples.GRID, store, new VirtualLoop(), Replica.Settings.DEFAULT);
      Transaction.run(
          data.database(), t -> t.update("INSERT INTO changes VALUES (1, 1, x'0000000000000001')"));
      assertThatThrownBy(() -> replica.apply(new Edit.Import("a", LayerKind.POINTS, sites(1, 1))))
          .hasMessageContaining("did not confirm");
      assertThat(store.head().revision()).isZero();
      assertThat(store.open().layers()).isEmpty();
    }
  }

  @Test
  void refusesADatabaseFromALaterRelease() throws IOException {
    try (DataFolder data = DataFolder.open(temp)) {
      Transaction.run(
          data.database(),
          t ->
              t.update(
                  "INSERT INTO flyway_schema_history VALUES (99, '99', 'later', 'SQL', 'V99.sql',"
                      + " 1, '', '2030-01-01 00:00:00', 1, 1)"));
    }
    assertThatThrownBy(() -> DataFolder.open(temp)).hasMessageContaining("99");
  }
}
