package io.scopecast.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.grpc.ManagedChannel;
import io.scopecast.auth.Credentials;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Answer;
import io.scopecast.client.ClientListener;
import io.scopecast.client.Scopecast;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.QueryRequest;
import io.scopecast.wire.Channels;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Circles, distances, limits, places, filters, geofences and prefetches, over gRPC, HTTP and the
 * command.
 */
@Timeout(120)
class QueryKindsIT {
  private static final String AROUND_NEAR =
      "POLYGON((10 49.9, 10.1 49.9, 10.1 50.1, 10 50.1, 10 49.9))";

  @TempDir static Path temp;
  static ServiceProcess data;
  static ServiceProcess cells;
  static ManagedChannel channel;
  static Path shops;
  static Path fences;

  /** The services run apart, so that everything also crosses the wire between them. */
  @BeforeAll
  static void start() throws Exception {
    data = Services.dataServer(temp.resolve("data"), 0);
    cells = Services.cellService(data);
    channel = Channels.open(cells.address(), Credentials.NONE);
    shops =
        collection(
            "shops",
            feature(
                "near",
                "Point",
                "[10.01, 50]",
                "'pay': ['card', 'cash'], 'hours': {'open': 8}, 'note': '[1]'"),
            feature("far", "Point", "[10.2, 50]", "'pay': ['cash'], 'hours': {'open': 10}"));
    fences =
        collection(
            "fences",
            feature("yard", "Point", "[10, 50]", "'radius': 250"),
            feature("town", "Point", "[10.01, 50]", "'radius': 5000"),
            feature("road", "LineString", "[[11, 50], [11, 51]]", "'radius': 30"),
            feature(
                "lot",
                "Polygon",
                "[[[12, 50], [12.1, 50], [12.1, 50.1], [12, 50.1], [12, 50]]]",
                ""));
    Command.run(data, "import " + shops + " --layer shops --json SERVER").json();
    assertThat(
            Command.run(data, "import " + fences + " --layer fences --json SERVER")
                .json()
                .get("kind")
                .asText())
        .isEqualTo("zones");
  }

  @AfterAll
  static void stop() {
    channel.shutdownNow();
    cells.close();
    data.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "shops  | nearest | 10     | k=2                   | near 714.7, far 14295.0",
        "shops  | nearest | 10     | k=2&max_distance=5000 | near 714.7",
        "shops  | nearest | 9      | max_distance=5000     | ''",
        "shops  | within  | 10     | radius=1000           | near 714.7",
        "fences | zone    | 10.001 | select=radius         | town, yard",
        "fences | zone    | 11.0004| select=radius         | road",
        "fences | zone    | 11.0005| select=radius         | ''",
        "fences | nearest | 10.001 | k=3                   | town 0.0, yard 0.0, road 71371.2",
        "fences | nearest | 11.99  | max_distance=5000     | lot 714.7"
      })
  void httpAndTheCommandAgree(
      String layer, String kind, String lon, String options, String expected) throws Exception {
    JsonNode overHttp = get("%s/%s?lon=%s&lat=50&%s".formatted(layer, kind, lon, options));
    assertThat(summary(overHttp)).isEqualTo(expected);
    assertThat(overHttp.at("/scope/type").asText())
        .isEqualTo(kind.equals("within") ? "Point" : "Polygon");

    String query =
        "query %s --lon %s --lat 50 --json --%s"
            .formatted(kind, lon, options.replace("&", " --").replace('_', '-'));
    assertThat(summary(Command.run(cells, query + " --layer " + layer + " SERVER").json()))
        .isEqualTo(expected);
    assertThat(
            summary(
                Command.run(cells, query + " --file " + temp.resolve(layer + ".geojson")).json()))
        .isEqualTo(expected);
  }

  @Test
  void grpcGivesDistancesOnRequestAndSaysThatItKeptToALimit() {
    QueryRequest.Builder request =
        QueryRequest.newBuilder().setLayer("fences").setWithDistances(true);
    request.getPositionBuilder().setLon(11.99).setLat(50);
    request
        .getNearestBuilder()
        .setMaxDistanceMeters(5_000)
        .getSelectionBuilder()
        .setFilter("not nosuch exists");
    io.scopecast.v1.Answer answer =
        CellServiceGrpc.newBlockingStub(channel).query(request.build()).getAnswer();
    assertThat(answer.getDistancesMeters(0)).isCloseTo(714.7, within(0.1));
    assertThat(answer.getSafeRadiusMeters()).isBetween(4_000.0, 4_286.0);
    assertThat(answer.getBordersCount()).isOne();
    assertThat(answer.getLimited()).isTrue();
    assertThat(answer.getWarningsList()).singleElement().asString().contains("'nosuch'", "radius");
  }

  @Test
  void theLibraryGivesDistancesOnCachedAnswersAndWarnsOnce() {
    List<String> warnings = new CopyOnWriteArrayList<>();
    ClientListener listener =
        new ClientListener() {
          @Override
          public void onWarning(String message) {
            warnings.add(message);
          }
        };
    try (Scopecast client = Scopecast.builder().listener(listener).connect(cells.address())) {
      for (String layer : List.of("shops", "fences")) {
        double lon = layer.equals("shops") ? 10.01 : 12;
        client.moveTo(Position.ofLonLat(lon - 0.02, 50));
        client.nearest(layer);
        client.moveTo(Position.ofLonLat(lon - 0.01, 50));
        Answer cached = client.nearest(layer);
        assertThat(cached.fromCache()).isTrue();
        assertThat(cached.distanceMeters(cached.features().get(0))).isCloseTo(714.7, within(0.1));
      }
      assertThat(client.ask(Query.nearest("shops").where("nosuch=1")).features()).isEmpty();
      client.ask(Query.nearest("shops").select("nosuch"));
      assertThat(warnings)
          .singleElement()
          .asString()
          .endsWith("Known properties: hours, note, pay");

      Feature shop =
          client.ask(Query.nearest("shops").where("pay contains card")).features().get(0);
      assertThat(shop.properties().get("pay")).isEqualTo(Value.of("[\"card\",\"cash\"]"));
      assertThat(List.of(shop.asSent("pay"), shop.asSent("note")))
          .containsExactly(List.of("card", "cash"), "[1]");
    }
  }

  @Test
  void anAreaOrARouteIsGivenInTheUrlABodyOrAFile() throws Exception {
    assertThat(
            summary(
                get(
                    "shops/within?lon=10&lat=50&geometry="
                        + URLEncoder.encode(AROUND_NEAR, UTF_8))))
        .isEqualTo("near 714.7");
    Path route =
        collection("route", feature("r", "LineString", "[[10.3, 50.001], [10, 50.001]]", ""));
    for (int radius : new int[] {100, 120}) {
      String expected = radius == 100 ? "" : "far 7148.3, near 20727.8";
      assertThat(
              summary(
                  Http.send(
                          cells,
                          "POST /v1/layers/shops/within?radius=" + radius,
                          Files.readString(route))
                      .json()))
          .isEqualTo(expected);
      assertThat(
              summary(
                  Command.run(
                          cells,
                          "query within --layer shops --json SERVER --radius "
                              + radius
                              + " --route "
                              + route)
                      .json()))
          .isEqualTo(expected);
    }
    Path area = Files.writeString(temp.resolve("area.csv"), "wkt\n\"" + AROUND_NEAR + "\"\n");
    assertThat(Command.run(cells, "query within --file " + shops + " --area " + area).out())
        .contains("near", "1 feature in range");

    assertThat(
            Http.send(cells, "POST /v1/layers/shops/within", Files.readString(route))
                .json()
                .get("message")
                .asText())
        .isEqualTo("radius is required");
    assertThat(Http.send(cells, "POST /v1/layers/shops/within", " ".repeat(3 << 20)).code())
        .isEqualTo(413);
  }

  @Test
  void listsAndObjectsAreTextUnlessAskedForAndSurviveAnExport() throws Exception {
    String nearest = "/nearest?lon=10.2&lat=50&where=hours.open%3C9";
    assertThat(get("shops" + nearest).at("/features/0/properties/hours").textValue())
        .isEqualTo("{\"open\":8}");

    Path exported = temp.resolve("exported.geojson");
    Command.run(data, "export " + exported + " --layer shops --json SERVER").json();
    assertThat(
            Command.run(data, "import " + exported + " --layer shops --json SERVER")
                .json()
                .get("upserted")
                .asInt())
        .isZero();
    String sent = "{\"pay\":[\"card\",\"cash\"],\"hours\":{\"open\":8},\"note\":\"[1]\"}";
    assertThat(get("shops" + nearest + "&nested=true").at("/features/0/properties"))
        .hasToString(sent);
    assertThat(
            Command.run(cells, "query nearest --lon 10 --lat 50 --json --nested --file " + exported)
                .out())
        .contains(sent);
    assertThat(Command.run(data, "export --layer shops --nested SERVER").out()).contains(sent);
  }

  @Test
  void anUnknownPropertyIsAnsweredWithAWarning() throws Exception {
    Command command =
        Command.run(
            cells, "query nearest --layer shops --lon 10 --lat 50 --where nosuch=1 --json SERVER");
    assertThat(command.err())
        .contains("warning: no feature of layer 'shops' has the property 'nosuch'");
    for (JsonNode answer :
        List.of(command.json(), get("shops/nearest?lon=10&lat=50&where=nosuch=1"))) {
      assertThat(answer.get("features")).isEmpty();
      assertThat(answer.at("/warnings/0").asText()).endsWith("Known properties: hours, note, pay");
    }
  }

  @Test
  void aVicinityHasTheBordersThatAGeofenceNeeds() throws Exception {
    JsonNode answer = get("fences/vicinity?lon=10&lat=50&radius=300&kind=zones");
    assertThat(summary(answer)).isEqualTo("town, yard");
    assertThat(answer.get("features").findValues("border"))
        .hasSameSizeAs(answer.get("features"))
        .last()
        .hasToString("{\"paths\":[[[10.0,50.0]]],\"radius_meters\":250.0,\"depth_meters\":250.0}");
    assertThat(get("fences/zone?lon=10&lat=50").get("safe_radius_meters").asDouble())
        .isBetween(247.0, 250.0);
  }

  @Test
  void watchReplaysEachJourneyOfALog() throws IOException {
    Path log =
        Files.writeString(
            temp.resolve("log.csv"),
            """
            trace_id,time,lon,lat,accuracy
            a,2026-01-01T00:00:00Z,10.9,50.5,5
            a,2026-01-01T00:10:00Z,11.1,50.5,5
            b,2026-01-01T00:00:00Z,12.05,50.05,5
            b,2026-01-01T00:00:20Z,11.9999,50.05,5
            b,2026-01-01T00:00:40Z,11.998,50.05,200
            b,2026-01-01T00:01:00Z,11.998,50.05,5
            """);
    for (String source : List.of("--layer fences SERVER", "--file " + fences)) {
      List<JsonNode> events =
          Command.run(
                  cells, "watch zone --margin 10m --dwell 30s --json --trace " + log + " " + source)
              .jsonLines();
      assertThat(events)
          .map(
              event ->
                  Stream.of("trace_id", "event", "zone", "time")
                      .map(name -> event.get(name).asText())
                      .collect(Collectors.joining(" "))
                      .replaceAll("2026-01-01T|(\\.\\d+)?Z", ""))
          .containsExactly(
              "a enter road 00:04:59",
              "a exit road 00:05:01",
              "b enter lot 00:00:00",
              "b dwell lot 00:00:30",
              "b exit lot 00:01:00");
    }
    assertThat(Command.run(cells, "watch zone --layer shops SERVER --trace " + log).err())
        .contains("holds points, and zones are needed");
  }

  @Test
  void aPrefetchedTripIsAnsweredWithNoServer() throws IOException {
    Path plan = Files.writeString(temp.resolve("plan.csv"), "lon,lat\n10,50\n10.2,50\n");
    Path trip =
        Files.writeString(
            temp.resolve("trip.csv"), "lon,lat\n10.02,50.0005\n10.105,49.9995\n10.19,50\n");
    String query = "query nearest --layer shops --json --cache " + temp.resolve("cache");
    Command.run(cells, query + " SERVER --prefetch 100m --points " + plan).json();
    int unused = Services.freePorts(1).get(0);
    assertThat(
            Command.run(
                    cells, query + " --offline --server 127.0.0.1:" + unused + " --points " + trip)
                .jsonLines())
        .map(answer -> answer.at("/features/0/id").asText())
        .containsExactly("near", "far", "far");
  }

  @Test
  void aZoneWithoutAUsableRadiusIsRefused() {
    assertThat(Command.run(data, "put --layer fences --id x --lon 1 --lat 1 SERVER").err())
        .contains("the property 'radius'");
    assertThat(
            Command.run(data, "put --layer fences --id x --lon 1 --lat 1 --set radius=5km SERVER")
                .err())
        .contains("a number of metres", "not '5km'");
  }

  private static JsonNode get(String path) throws Exception {
    Http.Reply reply = Http.send(cells, "GET /v1/layers/" + path, "");
    assertThat(reply.code()).as("%s", reply.json()).isEqualTo(200);
    return reply.json();
  }

  private static String summary(JsonNode answer) {
    return answer
        .get("features")
        .valueStream()
        .map(
            feature ->
                feature.get("id").asText()
                    + (feature.has("distance_meters")
                        ? String.format(
                            Locale.ROOT, " %.1f", feature.get("distance_meters").asDouble())
                        : ""))
        .collect(Collectors.joining(", "));
  }

  private static String feature(String id, String type, String coordinates, String properties) {
    return "{'type': 'Feature', 'id': '%s', 'geometry': {'type': '%s', 'coordinates': %s}, 'properties': {%s}}"
        .formatted(id, type, coordinates, properties);
  }

  private static Path collection(String name, String... features) throws IOException {
    String text =
        "{'type': 'FeatureCollection', 'features': [" + String.join(", ", features) + "]}";
    return Files.writeString(temp.resolve(name + ".geojson"), text.replace('\'', '"'));
  }
}
