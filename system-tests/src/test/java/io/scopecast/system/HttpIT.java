package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.emulator.Installation;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.GeoJsonBody;
import io.scopecast.formats.GeoJsonWriter;
import io.scopecast.testkit.BruteForce;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class HttpIT {
  @TempDir static Path folder;
  static ServiceProcess server;
  static List<Feature> towns;
  static JsonNode document;

  @BeforeAll
  static void start() throws Exception {
    server =
        Services.start(
            "deploy/standalone",
            0,
            Map.of(
                "scopecast.data.dir",
                folder.toString(),
                "scopecast.cell.report-interval",
                "100ms"));
    towns = FeatureFile.read(Installation.sample("towns.csv")).features();
    ok("PUT /v1/layers/towns", GeoJsonWriter.collection(towns, false).toString());
    ok("PUT /v1/layers/counties", Files.readString(Installation.sample("counties.geojson")));
    document = ok("GET /v1/openapi.json", "");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static JsonNode ok(String line, String body) throws Exception {
    Http.Reply reply = Http.send(server, line, body);
    assertThat(reply.code()).as("%s", reply).isEqualTo(200);
    return reply.json();
  }

  private static List<Feature> featuresOf(JsonNode collection) {
    return GeoJsonBody.read(collection.toString().getBytes(UTF_8));
  }

  private static void assertDocumented(JsonNode json, String pointer) {
    assertThat(json.fieldNames()).toIterable().isSubsetOf(documentedNames(document.at(pointer)));
  }

  private static List<String> documentedNames(JsonNode schema) {
    List<String> names = new ArrayList<>();
    schema.path("properties").fieldNames().forEachRemaining(names::add);
    schema.path("allOf").forEach(part -> names.addAll(documentedNames(part)));
    if (schema.has("$ref")) {
      names.addAll(documentedNames(document.at(schema.get("$ref").asText().substring(1))));
    }
    return names;
  }

  private static JsonNode nextEvent(Iterator<String> lines) throws IOException {
    String line = lines.next();
    return line.startsWith("data: ")
        ? new ObjectMapper().readTree(line.substring(6))
        : nextEvent(lines);
  }

  private static Box boxOf(JsonNode sides) {
    return new Box(
        sides.get(0).asDouble(),
        sides.get(1).asDouble(),
        sides.get(2).asDouble(),
        sides.get(3).asDouble());
  }

  @Test
  void answersAsBruteForceDoesAnywhereInTheScope() throws Exception {
    Random random = new Random(1);
    Query.Nearest nearest = Query.nearest("towns").count(2).where("population>5000").select("name");
    for (int i = 0; i < 40; i++) {
      Position here = near(Space.EARTH, at(-120, 37), 300_000, random);
      String place = "?lon=" + here.lon() + "&lat=" + here.lat();
      JsonNode answer =
          ok(
              "GET /v1/layers/towns/nearest" + place + "&k=2&where=population%3E5000&select=name",
              "");
      assertThat(featuresOf(answer))
          .isEqualTo(BruteForce.answer(Space.EARTH, towns, nearest, here));
      assertThat(answer.at("/scope/coordinates/0"))
          .isNotEmpty()
          .allSatisfy(
              corner ->
                  assertThat(
                          BruteForce.answer(
                              Space.EARTH,
                              towns,
                              nearest,
                              at(corner.get(0).asDouble(), corner.get(1).asDouble())))
                      .containsExactlyInAnyOrderElementsOf(featuresOf(answer)));
      assertThat(featuresOf(ok("GET /v1/layers/towns/within" + place + "&radius=60000", "")))
          .isEqualTo(BruteForce.answer(Space.EARTH, towns, Query.within("towns", 60_000), here));
    }
  }

  @Test
  void answersZonesAndValuesWithTheDocumentedMembers() throws Exception {
    JsonNode written =
        ok(
            "PUT /v1/layers/region?kind=values",
            Files.readString(Installation.sample("counties.geojson")));
    assertDocumented(written, "/components/responses/Written/content/application~1json/schema");
    assertDocumented(ok("GET /v1/layers", "").at("/layers/0"), "/components/schemas/Layer");
    for (String route : List.of("counties/zone", "region/value")) {
      JsonNode answer = ok("GET /v1/layers/" + route + "?lon=-121.7&lat=37.2", "");
      assertThat(answer.at("/features/0/properties/name").asText()).isEqualTo("Santa Clara");
      assertDocumented(answer, "/components/responses/Answer/content/application~1geo+json/schema");
    }
    assertThat(document.findValuesAsText("$ref"))
        .noneMatch(ref -> document.at(ref.substring(1)).isMissingNode());
  }

  @Test
  void listsTheFeaturesInABoxOrASampleOfThem() throws Exception {
    Box bay = new Box(-123, 37, -122, 38);
    assertThat(featuresOf(ok("GET /v1/layers/towns/features?bbox=-123,37,-122,38", "")))
        .containsExactlyInAnyOrderElementsOf(
            towns.stream().filter(town -> bay.contains(town.position())).toList());
    JsonNode sample = ok("GET /v1/layers/towns/features?limit=10", "");
    assertThat(List.of(sample.get("features").size(), sample.get("matched").asInt()))
        .containsExactly(10, towns.size());
  }

  @Test
  void reportsAnEditWhereItWasMadeAndCatchesUpAReaderThatWasAway() throws Exception {
    ok("PUT /v1/layers/stops", Http.point("a", 0, 0));
    JsonNode seen;
    try (Stream<String> stream = Http.lines(server, "GET /v1/reports?lon=0&lat=0")) {
      Iterator<String> lines = stream.iterator();
      JsonNode welcome = nextEvent(lines);
      assertDocumented(welcome, "/components/schemas/Welcome");
      JsonNode revision =
          ok("POST /v1/layers/stops/features", Http.point("b/é", 3, 4)).get("revision");
      JsonNode report = nextEvent(lines);
      while (!report.get("revision").equals(revision)) {
        report = nextEvent(lines);
      }
      Box changed = boxOf(report.at("/changes/0/boxes/0"));
      assertThat(changed.contains(at(3, 4)) && changed.width() < 1e-4).as("%s", report).isTrue();
      seen = welcome.<ObjectNode>deepCopy().set("revision", revision);
    }
    assertThat(ok("DELETE /v1/layers/stops/features/b%2F%C3%A9", "").get("deleted").asInt())
        .isOne();
    String id = seen.get("epoch").asText() + "-" + seen.get("revision");
    await().untilAsserted(() -> assertThat(welcomeAfter(id).at("/changes/0/boxes")).hasSize(1));
    assertThat(welcomeAfter("0123456789abcdef-1").get("reset").asBoolean()).isTrue();
    await().until(() -> Services.metric(server, "scopecast_cell_subscribers") == 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"nearest?", "within?radius=5000&"})
  void aCheckIsConfirmedInAFewBytesOrGetsTheNewAnswer(String kind) throws Exception {
    ok("PUT /v1/layers/checked", Http.point("a", 0, 0));
    String query = "GET /v1/layers/checked/" + kind + "lat=0";
    String check = query + "&lon=0.001&digest=" + ok(query + "&lon=0", "").get("digest").asText();

    JsonNode same = ok(check, "");
    assertThat(same.get("unchanged").asBoolean()).isTrue();
    assertDocumented(same, "/components/responses/Answer/content/application~1json/schema");

    ok("POST /v1/layers/checked/features", Http.point("b", 0.001, 0));
    JsonNode changed = ok(check + "&scope=false", "");
    assertThat(changed.at("/features/0/id").asText()).isEqualTo("b");
    assertThat(changed.fieldNames())
        .toIterable()
        .doesNotContain("scope", "reach", "digest", "unchanged");
  }

  @Test
  void catchUpsAndReportsKeepToAnInterest() throws Exception {
    ok("PUT /v1/layers/local", Http.point("a", 0, 0));
    JsonNode held = ok("GET /v1/layers/local/within?lon=0&lat=0&radius=1000", "");
    String interest =
        "[{\"layer_id\":%s,\"boxes\":[%s],\"urgent\":true}]"
            .formatted(held.get("layer_id"), held.get("reach"));
    String cache =
        "lon=0&lat=0&since=%s-%s&interest=%s"
            .formatted(
                held.get("epoch").asText(),
                held.get("revision"),
                URLEncoder.encode(interest, UTF_8));
    String query = "GET /v1/layers/local/within?radius=1000&" + cache;

    try (Stream<String> stream =
        Http.lines(server, "GET /v1/reports?quiet_interval_millis=60000&" + cache)) {
      Iterator<String> lines = stream.iterator();
      assertThat(nextEvent(lines).get("quiet_interval_millis").asInt()).isEqualTo(60_000);
      ok("POST /v1/layers/local/features", Http.point("far", 3, 4));
      assertThat(ok(query, "").has("catch_up")).isFalse();
      assertThat(ok(query + "&layer_id=" + held.get("layer_id"), "").has("unchanged")).isTrue();
      JsonNode written = ok("POST /v1/layers/local/features", Http.point("near", 0.001, 0));

      JsonNode report = nextEvent(lines);

      assertThat(report.get("revision")).isEqualTo(written.get("revision"));
      assertThat(report.at("/changes/0/boxes"))
          .singleElement()
          .matches(box -> boxOf(box).contains(at(0.001, 0)));
      assertThat(ok(query, "").at("/catch_up/changes")).isEqualTo(report.get("changes"));
    }
  }

  private static JsonNode welcomeAfter(String id) throws Exception {
    try (Stream<String> stream =
        Http.lines(server, "GET /v1/reports?lon=0&lat=0", "Last-Event-ID", id)) {
      return nextEvent(stream.iterator());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "GET /v1/layers/towns/nearest?lon=0||400|lat is required",
        "GET /v1/layers/towns/nearest?lon=0&lat=91||400|lat must be between",
        "GET /v1/layers/towns/nearest?lon=NaN&lat=0||400|lon must be a number",
        "GET /v1/layers/towns/nearest?lng=0&lat=0||400|no parameter 'lng'; there are: lon, lat, k",
        "GET /v1/layers/towns/nearest?lon=0&lat=0&k=101||400|k must be",
        "GET /v1/layers/towns/within?lon=0&lat=0||400|either radius",
        "GET /v1/layers/towns/zone?lon=0&lat=0||400|holds points",
        "GET /v1/layers/nope/nearest?lon=0&lat=0||404|no layer 'nope'",
        "GET /v1/reports?lon=0&lat=0&since=7||400|EPOCH-REVISION",
        "GET /v1/reports?lon=0&lat=0&interest=%5B||400|interest is not JSON",
        "GET /v1/reports?lon=0&lat=0&interest=%5B%7B%22layer%22:1%7D%5D||400|no member 'layer'",
        "GET /v1/reports?lon=0&lat=0&interest=%5B%7B%22layer_id%22:1%7D%5D||400|needs boxes",
        "GET /v1/layers/towns/nearest?lon=0&lat=0&digest=7||400|digest must be",
        "GET /v1/layers/towns/nearest?lon=0&lat=0&scope=no||400|true or false",
        "GET /v1/layers/towns/nearest?lon=0&lat=0&lat=1||400|more than once",
        "DELETE /v1/layers/towns/features/..||400|may not end in",
        "DELETE /v1/layers/towns/||400|may not end in",
        "GET /v1/nope||404|no such route",
        "POST /v1/layers/towns/features|{|400|not valid JSON",
        "POST /v1/layers/towns/features|[]|400|Feature or FeatureCollection",
        "POST /v1/layers/towns/features|{\"features\":[{\"id\":1}]}|400|needs a point",
        "PUT /v1/layers/towns?kind=zones|{\"features\":[]}|409|holds points",
      })
  void aFailureNamesItsCause(String line, String body, int code, String cause) throws Exception {
    Http.Reply reply = Http.send(server, line, requireNonNullElse(body, ""));
    assertThat(reply.json().get("message").asText()).contains(cause);
    assertThat(reply.code()).isEqualTo(code);
  }

  @Test
  void featuresWithoutIdsReplaceOnlyTheirOwnCopies() throws Exception {
    String at =
        "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,1]},\"properties\":{\"n\":%d}}";
    ok("PUT /v1/layers/unnamed", "{\"features\":[%s,%1$s]}".formatted(at.formatted(1)));
    for (int n : List.of(1, 2, 2)) {
      ok("POST /v1/layers/unnamed/features", at.formatted(n));
    }
    assertThat(ok("GET /v1/layers/unnamed/features", "").findValuesAsText("n"))
        .containsExactlyInAnyOrder("1", "1", "2");
  }

  @Test
  void aBodyOrARangePastItsLimitIsRefused() throws Exception {
    assertThat(Http.send(server, "PUT /v1/layers/huge", " ".repeat(33 << 20)).toString())
        .contains("413", "RESOURCE_EXHAUSTED", "32 MiB");
    List<Feature> wordy =
        towns.stream().map(town -> town.with("text", Value.of("x".repeat(2_000)))).toList();
    ok("PUT /v1/layers/wordy", GeoJsonWriter.collection(wordy, false).toString());
    assertThat(
            Http.send(server, "GET /v1/layers/wordy/within?lon=-120&lat=37&radius=1e6", "")
                .toString())
        .contains("413", "over 1 MB");
  }

  @ParameterizedTest
  @CsvSource({
    "Origin,http://elsewhere.example",
    "Origin,null",
    "Sec-Fetch-Site,cross-site",
    "Sec-Fetch-Site,same-site"
  })
  void aPageOfAnotherSiteCannotWrite(String header, String value) throws Exception {
    Http.Reply reply =
        Http.send(server, "POST /v1/layers/towns/features", Http.point("x", 0, 0), header, value);
    assertThat(reply.code()).isEqualTo(403);
    assertThat(ok("GET /v1/layers/towns/features?bbox=0,0,0,0", "").get("features")).isEmpty();
  }

  @Test
  void withoutTokensOnlyLoopbackNamesAreServed() throws IOException {
    String request = "GET /v1/layers HTTP/1.1\r\nConnection: close\r\nHost: %s\r\n\r\n";
    assertThat(Http.exchange(server, request.formatted("localhost.example"))).contains("403");
    assertThat(Http.exchange(server, request.formatted("localhost:8080"))).contains("200 OK");
    assertThat(Http.exchange(server, request.formatted("[::1]:8080"))).contains("200 OK");
  }
}
