package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static io.scopecast.core.Samples.square;
import static io.scopecast.core.Samples.zone;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Answer;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.CellIds;
import io.scopecast.engine.grid.S2Grid;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens the stores and the saved cache of every release. */
@Timeout(180)
class ReleasedDataIT {
  private static final String DATABASE = "scopecast.db";
  private static final String DUMP = "postgres.sql";
  private static final String CACHE = "client.cache";

  private static final Feature RICH =
      site("007", 0.1 + 0.2, 1)
          .with("text", Value.of("\"é\"\n北"))
          .with("whole", Value.of(Long.MIN_VALUE))
          .with("real", Value.of(2.0))
          .with("flag", Value.of(true));
  private static final Feature FAR = site("far", 20, 20);
  private static final Feature LATE = site("late", 20, 20.1);
  private static final Feature HOLED =
      zone("z", "POLYGON((0 0, 0 9, 9 0, 0 0), (2 2, 3 2, 2 3, 2 2))");
  private static final Feature CELLS =
      Feature.of("c", new CellIds(List.of(S2Grid.parseToken("808f7f"))));
  private static final Feature TOLL = square("t", 0, 0, 2).with("cents", Value.of(25));
  private static final List<Feature> FENCE =
      sites(10, 10, 10, -10, -10, 10, 0, 12, 12, 0, -10, -10);
  private static final List<Query> QUERIES =
      List.of(
          Query.nearest("sites"),
          Query.within("sites", 50_000).where("flag=true"),
          Query.zones("zones"),
          Query.value("tolls"));

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("io.scopecast.system.Releases#all")
  void aSqliteStoreOpensWholeAndTheCacheThatWasSavedFromItCatchesUp(Path release) throws Exception {
    Files.copy(release.resolve(DATABASE), folder.resolve(DATABASE));
    Path cache = Files.copy(release.resolve(CACHE), folder.resolve(CACHE));
    try (ServiceProcess server = Services.standalone(folder);
        Scopecast client = Scopecast.builder().cacheFile(cache).connect(server.address())) {
      client.moveTo(at(0.3, 1.1));
      assertThat(QUERIES.stream().map(query -> client.ask(query, Freshness.STRICT)))
          .allMatch(Answer::fromCache)
          .extracting(answer -> answer.first().orElseThrow())
          .containsExactly(RICH, RICH, HOLED.withShape(null), TOLL.withShape(null));
      client.moveTo(LATE.position());
      assertThat(client.nearest("sites").features()).containsExactly(LATE);
      assertWholeAndWritable(server);
    }
  }

  @ParameterizedTest
  @MethodSource("io.scopecast.system.Releases#all")
  void aPostgresDumpOpensWhole(Path release) throws Exception {
    try (Postgres postgres = new Postgres(folder)) {
      try (Connection connection = postgres.connect()) {
        connection.createStatement().execute(Files.readString(release.resolve(DUMP)));
      }
      try (ServiceProcess server = Services.start("data-server", 0, postgres.settings())) {
        assertWholeAndWritable(server);
      }
    }
  }

  private static void assertWholeAndWritable(ServiceProcess server) {
    try (ScopecastAdmin admin = ScopecastAdmin.connect(server.address())) {
      assertThat(
              admin.layers().stream()
                  .map(layer -> entry(layer.name(), admin.export(layer.name()).features())))
          .containsExactly(
              entry("sites", Stream.concat(Stream.of(RICH, FAR, LATE), FENCE.stream()).toList()),
              entry("tolls", List.of(CELLS.withShape(null), TOLL.withShape(null))),
              entry("tolls.scopes", List.of(CELLS, square("t", 0, 0, 2))),
              entry("zones", List.of(HOLED)));
      // Format 1 did not record when each feature changed.
      assertThatThrownBy(() -> admin.apply(Edit.delete("sites", "late").ifUnchangedSince(4)))
          .hasMessageContaining("has changed since");
      assertThat(admin.apply(Edit.delete("sites", "late").ifUnchangedSince(5)).version().revision())
          .isEqualTo(6);
    }
  }

  @Test
  @org.junit.jupiter.api.condition.EnabledIfSystemProperty(
      named = "scopecast.freeze",
      matches = ".+")
  void freeze() throws Exception {
    Path release = Releases.beingFrozen();
    try (ServiceProcess server = Services.standalone(folder)) {
      fill(server, release.resolve(CACHE));
    }
    Files.copy(folder.resolve(DATABASE), release.resolve(DATABASE));
    try (Postgres postgres = new Postgres(folder);
        ServiceProcess server = Services.start("deploy/standalone", 0, postgres.settings())) {
      fill(server, folder.resolve(CACHE));
      Process dump =
          new ProcessBuilder(
                  "pg_dump",
                  "--inserts",
                  "--no-owner",
                  "postgresql://postgres@localhost:" + postgres.port())
              .start();
      Files.write(
          release.resolve(DUMP),
          dump.inputReader(UTF_8).lines().filter(line -> !line.matches("(--|\\\\).*|")).toList());
      assertThat(dump.waitFor()).isZero();
    }
  }

  /** The last edit comes after the cache was saved, so only the stored log can tell of it. */
  private static void fill(ServiceProcess server, Path cache) {
    try (ScopecastAdmin admin = ScopecastAdmin.connect(server.address())) {
      admin.apply(
          new Edit.Import(
              "sites",
              LayerKind.POINTS,
              Stream.concat(Stream.of(RICH, FAR, site("gone", 5, 5)), FENCE.stream()).toList()));
      admin.apply(new Edit.Import("zones", LayerKind.ZONES, List.of(HOLED)));
      admin.apply(new Edit.Import("tolls", LayerKind.VALUES, List.of(CELLS, TOLL)));
      admin.apply(Edit.delete("sites", "gone"));
      try (Scopecast client = Scopecast.builder().cacheFile(cache).connect(server.address())) {
        client.moveTo(LATE.position());
        client.nearest("sites");
        client.moveTo(at(0.3, 1.1));
        QUERIES.forEach(client::ask);
      }
      admin.apply(Edit.put("sites", LATE));
    }
  }
}
