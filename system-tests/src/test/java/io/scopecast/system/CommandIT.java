package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.zone;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.CellIds;
import io.scopecast.engine.grid.S2Grid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(180)
class CommandIT {
  @TempDir static Path temp;
  static ServiceProcess server;

  @BeforeAll
  static void start() throws Exception {
    server = Services.standalone(temp.resolve("data"));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  static Command run(String line) {
    return Command.run(server, line);
  }

  @Test
  void importsEditsAndQueriesALayer() throws IOException {
    String query = "query nearest --layer airports --lon -122.4 --lat 37.7 --json SERVER";
    assertThat(
            run("import @airports.csv --layer airports --json SERVER")
                .json()
                .get("upserted")
                .asInt())
        .isEqualTo(205);
    assertThat(run("layers SERVER").out()).containsPattern("airports +points +205");

    JsonNode put =
        run("put --layer airports --id pad --lon -122.4 --lat 37.71 --set pads=2 --json SERVER")
            .json();
    JsonNode answer = run(query).json();
    assertThat(answer.at("/features/0/properties/pads").intValue()).isEqualTo(2);
    assertThat(answer.get("revision")).isEqualTo(put.get("revision"));
    assertThat(answer.at("/scope/type").asText()).isEqualTo("Polygon");

    assertThat(run("delete --layer airports --id pad SERVER").status()).isZero();
    assertThat(run(query).json().at("/features/0/id").asText()).isEqualTo("SFO");
    assertThat(run("delete --layer airports --id pad SERVER").err()).contains("no feature 'pad'");
    assertThat(run("layers drop airports SERVER").status()).isZero();
    assertThat(run(query).err()).contains("no layer 'airports'");
  }

  @Test
  void definesCellValuesFromZonesAndFromATableThatSharesTheirScopes() throws IOException {
    String at = " --lon -121.7 --lat 37.2 --json SERVER";
    Path table = Files.writeString(temp.resolve("alerts.csv"), "scope,alert\n06085,fog\n");
    assertThat(run("import @counties.geojson --layer region --kind values SERVER").out())
        .contains("58 values");
    assertThat(
            run("import " + table + " --layer alerts --distribution region.scopes SERVER").status())
        .isZero();
    assertThat(
            run("query value --layer region" + at)
                .json()
                .at("/features/0/properties/name")
                .asText())
        .isEqualTo("Santa Clara");
    assertThat(run("query value --layer alerts" + at).out()).contains("fog");
    assertThat(run("put --layer alerts --id 06085 --set alert=clear SERVER").status()).isZero();
    assertThat(run("query value --layer alerts" + at).out()).contains("clear");
    assertThat(run("layers drop region.scopes SERVER").err())
        .contains("is the distribution of: alerts, region");
  }

  @Test
  void exportAndImportMoveEveryKindOfLayerWithoutLoss() throws IOException {
    Feature odd =
        site("007", 0.1 + 0.2, -1e-7)
            .with("id", Value.of(7))
            .with("real", Value.of(2.0))
            .with("text", Value.of("\"é\"\n"));
    Feature cells =
        Feature.of(
            "c", new CellIds(List.of(S2Grid.parseToken("808f7f"), S2Grid.leafAt(at(-170, -80)))));
    // The rings are wound as an export winds them.
    Path file = temp.resolve("moved.geojson");
    try (ScopecastAdmin admin = ScopecastAdmin.connect(server.address())) {
      admin.apply(new Edit.Import("m1", LayerKind.POINTS, List.of(odd)));
      admin.apply(
          new Edit.Import(
              "m2",
              LayerKind.ZONES,
              List.of(zone("z", "POLYGON((0 0, 9 0, 0 9, 0 0), (1 1, 1 2, 2 1, 1 1))"))));
      admin.apply(
          new Edit.Import(
              "m3",
              LayerKind.VALUES,
              List.of(
                  cells.with("v", Value.of(true)),
                  zone("valueless", "POLYGON((0 0, 1 0, 1 1, 0 1, 0 0))"))));
      admin.apply(Edit.delete("m3", "valueless"));
      admin.apply(new Edit.CreateLayer("m4", LayerKind.ZONES));
      Supplier<List<?>> contents =
          () ->
              Stream.of("m1", "m2", "m3", "m3.scopes", "m4")
                  .map(admin::export)
                  .map(e -> List.of(e.layer().kind(), e.features()))
                  .toList();
      List<?> before = contents.get();
      for (String layer : List.of("m1", "m2", "m3", "m4")) {
        assertThat(run("export " + file + " --layer " + layer + " SERVER").status()).isZero();
        admin.apply(new Edit.DropLayer(layer));
        assertThat(run("import " + file + " --layer " + layer + " SERVER").err())
            .doesNotContain("scopecast:");
      }
      assertThat(contents.get()).isEqualTo(before);
    }
  }

  @Test
  void filtersProjectsAndCounts() throws IOException {
    String at =
        " --file @towns.csv --lon -122.27 --lat 37.8 --where population>400000 --select name"
            + " --json";
    assertThat(run("query nearest --k 3" + at).json().findValuesAsText("name"))
        .containsExactly("Oakland", "San Francisco", "San Jose");
    assertThat(run("query within --radius 20km" + at).json().findValues("properties"))
        .extracting(JsonNode::toString)
        .containsExactly("{\"name\":\"Oakland\"}", "{\"name\":\"San Francisco\"}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--k 3 --where city>M --scope ceb --policy paid-d --watch",
        "--radius 40km --select name --policy far"
      })
  void emulatesEachKindOfQueryWithATinyCache(String options) throws IOException {
    run("import @airports.csv --layer kinds SERVER");
    JsonNode figures =
        run("emulate --layer kinds --clients 10 --duration 3s --edits 20 --cache-bytes 9000 --json"
                + " SERVER "
                + options)
            .json();
    assertThat(figures.get("queries").asInt()).isPositive();
    assertThat(figures.get("wrong").asInt()).isZero();
  }

  @Test
  void saysHowItReadAFileAndImportsOnlyWhatChanged() throws IOException {
    Path stops = Files.writeString(temp.resolve("stops.csv"), "Name;Länge;Breite\nA;1,5;2\nB;;\n");
    String line = "import " + stops + " --layer stops --json SERVER";
    Command dry = run(line + " --dry-run");
    assertThat(dry.err()).contains("UTF-8", "'Länge' and 'Breite'", "lon 1.5000", "line 3");
    assertThat(dry.json().get("skipped").asInt()).isOne();
    assertThat(run(line + " --strict").status()).isOne();
    assertThat(run("layers SERVER").out()).doesNotContain("stops");

    run(line);
    Files.writeString(stops, "Name;Länge;Breite\nC;3;4\nA;1,5;2\n");
    JsonNode again = run(line).json();
    assertThat(Stream.of("features", "upserted", "deleted").map(n -> again.get(n).asInt()))
        .containsExactly(2, 1, 0);
  }

  @Test
  void saysThatNumbersWithSeparatorsStayText() throws IOException {
    Path towns =
        Files.writeString(
            temp.resolve("grouped.csv"),
            "lon,lat,people,zip\n1.5,2,\"22,534\",00501\n3,4,\"7,001\",00502\n");
    assertThat(run("import " + towns + " --layer grouped --dry-run").err())
        .contains("'people' kept as text")
        .doesNotContain("zip");
  }

  @Test
  void queriesAFileAtManyPointsWithoutAServer() throws IOException {
    Path points = Files.writeString(temp.resolve("points.csv"), "lat,lon\n37.3,-121.9\n0,0\n");
    assertThat(run("query zone --file @counties.geojson --json --points " + points).out().lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("Santa Clara"),
            line -> assertThat(line).contains("\"features\":[],\"scope\":{"));
  }

  @Test
  void emulatesAFleetUnderEditsAndLeavesTheLayerAsItWas() throws IOException {
    run("import @towns.csv --layer towns SERVER");
    JsonNode figures =
        run("emulate --layer towns --clients 20 --duration 4s --edits 30 --json SERVER").json();
    assertThat(
            List.of(
                "queries", "hits", "requests", "edits", "invalidations", "bytes_up", "bytes_down"))
        .allMatch(name -> figures.get(name).asLong() > 0);
    assertThat(List.of("wrong", "failed", "unverified"))
        .allMatch(name -> figures.get(name).asLong() == 0);
    assertThat(run("import @towns.csv --layer towns SERVER").out())
        .contains("0 new or changed, 0 deleted");
  }

  @Test
  void replaysChangesAndPutsTheLayerBack() throws IOException {
    Path docks =
        Files.writeString(
            temp.resolve("docks.csv"), "id,name,lon,lat,bikes\n01,A,10,60,1\n02,B,10.02,60,4\n");
    Path changes =
        Files.writeString(
            temp.resolve("changes.csv"),
            "time,id,bikes,lon,lat\n0,01,2,,\n5,01,0,,\n5,02,,10.01,60\n9,01,3,,\n");
    String load = "import " + docks + " --layer docks SERVER";
    run(load);
    JsonNode figures =
        run("emulate --layer docks --clients 10 --duration 3s --watch --where bikes>0 --select name"
                + " --json SERVER --changes "
                + changes)
            .json();
    assertThat(Stream.of("edits", "wrong", "unverified", "failed").map(n -> figures.get(n).asInt()))
        .containsExactly(3, 0, 0, 0);
    assertThat(figures.get("queries").asInt()).isPositive();
    assertThat(run(load).out()).contains("0 new or changed, 0 deleted");
  }

  @Test
  void replaysATraceWithOneRequestForEachDistinctAnswer() throws IOException {
    Path sites = Files.writeString(temp.resolve("sites.csv"), "lon,lat\n0,0\n1,0\n2,0\n");
    Path trace =
        Files.writeString(
            temp.resolve("trace.csv"),
            IntStream.range(0, 200)
                .mapToObj(i -> i % 2 + "," + i + "," + (i / 100.0 + 0.003) + ",0.1")
                .collect(Collectors.joining("\n", "trace_id,time,lon,lat\n", "")));
    JsonNode figures = run("emulate --file " + sites + " --trace " + trace + " --json").json();
    assertThat(
            Stream.of("clients", "queries", "requests", "hits", "wrong")
                .map(n -> figures.get(n).asInt()))
        .containsExactly(2, 200, 6, 194, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "query nearest --file missing.csv --lon 0 --lat 0|1|missing.csv: no such file",
        "query nearest --file @towns.csv --lon 0 --lat 91|1|lat must be between",
        "query zone --file @towns.csv --lon 0 --lat 0|1|a point with no 'radius'",
        "query nearest --file @towns.csv --lon 0|2|--lat",
        "query nearest --file @towns.csv --lon 0 --lat 0 --where pop>|1|column 5 (its end)",
        "query nearest --file @towns.csv|2|--points",
        "query zone --layer x --lon 0 --lat 0 --offline|2|--offline needs --cache",
        "watch zone --file @counties.geojson --trace @towns.csv --margin wide|1|not a length",
        "query within --file @towns.csv --lon 0 --lat 0|1|--radius or --box",
        "layers --server nowhere|1|not an address",
        "demo --duration soon|2|not a duration",
        "demo --clients 0|1|--clients must be"
      })
  void aFailureNamesItsCauseWithoutAStackTrace(String line, int status, String cause) {
    Command result = run(line);
    assertThat(result.status()).isEqualTo(status);
    assertThat(result.out()).isEmpty();
    String failure = result.err().replaceFirst("^Read .*\\R", "");
    assertThat(failure).startsWith("scopecast: ").contains(cause).doesNotContain("Exception");
  }

  @Test
  void aTakenPortIsNamed() {
    assertThat(run("serve --port " + Services.portOf(server)).err())
        .contains("cannot listen on", "--port");
  }
}
