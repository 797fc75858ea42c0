package io.scopecast.system;

import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.sources.FollowListener;
import io.scopecast.sources.FollowOptions;
import io.scopecast.sources.Follower;
import io.scopecast.sources.feed.Feed;
import io.scopecast.sources.feed.FeedOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class FollowFeedIT {
  private static final String STATUS =
      "{'stations': [{'station_id': '07', 'num_bikes_available': %d, 'last_reported': %d}]}";
  private static final Feature STATION = site("07", 1, 2).with("name", Value.of("Oak"));

  @TempDir static Path temp;
  static ServiceProcess server;
  static ScopecastAdmin admin;

  private final List<String> told = new CopyOnWriteArrayList<>();
  private final List<Follower> followers = new ArrayList<>();
  private FeedServer web;

  @BeforeAll
  static void start() throws Exception {
    server = Services.standalone(temp.resolve("data"));
    admin = ScopecastAdmin.connect(server.address());
  }

  @AfterAll
  static void stop() {
    admin.close();
    server.close();
  }

  @BeforeEach
  void startFeed() throws IOException {
    web = new FeedServer();
  }

  @AfterEach
  void stopFollowers() throws IOException {
    for (Follower follower : followers) {
      follower.close();
    }
    web.close();
  }

  private void follow(String address, String layer, FeedOptions.Part part, boolean allowEmpty)
      throws IOException {
    Feed feed =
        new Feed(
            address,
            new FollowOptions(
                layer, null, Duration.ofMillis(100), null, ReadOptions.none(null, false)),
            new FeedOptions(List.of(), part, part == null ? null : "de", false, allowEmpty));
    Follower follower =
        new Follower(
            feed,
            layer,
            admin,
            new SimpleMeterRegistry(),
            new FollowListener() {
              @Override
              public void onNote(String note) {
                told.add(note);
              }

              @Override
              public void onWritten(EditResult result) {
                told.add(result.upserted() + " written");
              }

              @Override
              public void onTrouble(String cause, Duration pause) {
                told.add(cause);
              }
            });
    followers.add(follower);
    new Thread(
            new FutureTask<>(
                () -> {
                  follower.run();
                  return null;
                }))
        .start();
  }

  private String stations() {
    return web.putGbfs(
        "gbfs",
        0,
        "{'nb': {'feeds': [{'name': 'station_information', 'url': '%s'}, {'name': 'station_status', 'url': '%s'}]}}"
            .formatted(
                web.putGbfs(
                    "information",
                    600,
                    "{'stations': [{'station_id': '07', 'name': 'Oak', 'lon': 1, 'lat': 2}]}"),
                web.putGbfs("status", 0, STATUS.formatted(3, 1_700_000_000))));
  }

  private static void awaitLayer(String layer, Feature... features) {
    Eventually.holds(() -> assertThat(admin.export(layer).features()).containsExactly(features));
  }

  private void awaitTold(String part) {
    Eventually.holds(() -> assertThat(told).anyMatch(line -> line.contains(part)));
  }

  @Test
  void stationsAreJoinedWithTheirStatusAndOnlyRealDifferencesAreWritten() throws Exception {
    follow(stations(), "bikes", null, false);
    awaitLayer("bikes", STATION.with("num_bikes_available", Value.of(3)));
    long revision = admin.export("bikes").layer().revision();

    web.putGbfs("status", 0, STATUS.formatted(3, 1_700_000_010));
    Eventually.holds(
        () -> assertThat(Collections.frequency(web.requests, "status 200")).isEqualTo(2));
    web.putGbfs("status", 0, STATUS.formatted(0, 1_700_000_020));
    awaitLayer("bikes", STATION.with("num_bikes_available", Value.of(0)));

    assertThat(admin.export("bikes").layer().revision()).isEqualTo(revision + 1);
    assertThat(web.requests)
        .containsOnlyOnce("information 200", "gbfs 200")
        .contains("gbfs 304")
        .doesNotContain("information 304");
    assertThat(Command.run(server, "layers SERVER").out())
        .containsPattern("bikes .* \\d+ s old, from http://127.0.0.1:\\d+/gbfs\\R");
    assertThat(Http.send(server, "GET /v1/layers", "").json().findValues("following"))
        .anyMatch(
            following ->
                following.get("active").asBoolean() && following.get("age_seconds").isNumber());
  }

  @Test
  void aBrokenOrEmptyReplyChangesNothingAndIsReported() throws Exception {
    follow(stations(), "steady", null, false);
    awaitLayer("steady", STATION.with("num_bikes_available", Value.of(3)));
    long revision = admin.export("steady").layer().revision();

    web.put("status", "<html>Back soon</html>");
    awaitTold("/status: line 1: not valid JSON");
    web.putGbfs("status", 0, "{'stations': []}");
    awaitTold("the status of no station");
    web.putGbfs(
        "gbfs",
        0,
        "{'feeds': [{'name': 'station_information', 'url': '"
            + temp.resolve("other.json").toUri()
            + "'}]}");
    awaitTold("only HTTP and HTTPS");
    web.putGbfs(
        "gbfs",
        0,
        "{'feeds': [{'name': 'station_information', 'url': '"
            + web.putGbfs("none", 0, "{'stations': []}")
            + "'}]}");
    awaitTold("would empty the layer");

    assertThat(admin.export("steady").layer().revision()).isEqualTo(revision);
  }

  @Test
  void versionThreeGivesVehiclesAndZones() throws Exception {
    String zone =
        "{'type': 'Feature', 'properties': {'name': [{'text': 'Park', 'language': 'en'}, {'text':"
            + " 'Garten', 'language': 'de'}]}, 'geometry': {'type': 'MultiPolygon', 'coordinates':"
            + " [[[[0,0],[1,0],[0,1],[0,0]]]]}}";
    String url =
        web.putGbfs(
            "gbfs",
            0,
            "{'feeds': [{'name': 'vehicle_status', 'url': '%s'}, {'name': 'geofencing_zones', 'url': '%s'}]}"
                .formatted(
                    web.putGbfs(
                        "vehicles",
                        0,
                        "{'vehicles': [{'vehicle_id': 'v', 'lon': 1, 'lat': 2, 'last_reported':"
                            + " '2024-05-21T12:30:00Z'}, {'vehicle_id': 'docked', 'station_id':"
                            + " '1'}]}"),
                    web.putGbfs(
                        "zones",
                        0,
                        "{'geofencing_zones': {'type': 'FeatureCollection', 'features': ["
                            + zone
                            + "]}}")));
    follow(url, "scooters", null, false);
    follow(url, "rules", FeedOptions.Part.ZONES, true);

    awaitLayer("scooters", site("v", 1, 2));
    Eventually.holds(
        () ->
            assertThat(admin.export("rules").features())
                .extracting(Feature::properties)
                .containsExactly(Map.of("name", Value.of("Garten"), "precedence", Value.of(1))));
    web.putGbfs("zones", 0, "{'geofencing_zones': {'type': 'FeatureCollection', 'features': []}}");
    awaitLayer("rules");
  }

  @Test
  void aSecondFollowerOfAFileStandsByAndOneOfAnotherSourceIsRefused() throws Exception {
    Path file = Files.writeString(temp.resolve("shops.csv"), "id,lon,lat\na,1,2\n");
    follow(file.toString(), "shops", null, false);
    awaitLayer("shops", site("a", 1, 2));
    follow(file.toString(), "shops", null, false);
    awaitTold("Another follower holds");

    assertThat(Command.run(server, "follow " + stations() + " --layer shops SERVER").err())
        .contains("already follows " + file);
    assertThat(Command.run(server, "delete --layer shops --id a SERVER").err())
        .contains("stop the follower first");
    Files.writeString(file, "id,lon,lat,beds\na,1,2,3\nb,2,3");
    awaitTold("probably cut short");
    followers.get(0).close();
    Files.writeString(file, "id,lon,lat\nbb,3,4\n");
    awaitLayer("shops", site("bb", 3, 4));

    followers.get(1).close();
    assertThat(Command.run(server, "follow " + file + " --layer shops --remove SERVER").status())
        .isZero();
    assertThat(admin.layers())
        .filteredOn(layer -> layer.name().equals("shops"))
        .extracting(LayerInfo::following)
        .containsOnlyNulls();
  }

  @Test
  void aSourceThatIsWrongFromTheStartEndsTheCommandWithoutShowingItsKey() {
    Command failed =
        Command.run(
            server, "follow " + web.put("page", "<html/>") + "?key=s3cr --layer none SERVER");

    assertThat(failed.status()).isOne();
    assertThat(failed.err()).contains("/page: it is a web page").doesNotContain("s3cr");
  }

  @Test
  void httpAndTheCommandPatchOnAConditionAndForATime() throws Exception {
    long revision =
        admin
            .apply(
                new Edit.Import(
                    "roads",
                    LayerKind.POINTS,
                    List.of(STATION, site("b", 3, 4).with("old", Value.of(1)), site("c", 5, 6))))
            .version()
            .revision();
    String one = "PATCH /v1/layers/roads/features/07?unchanged_since=" + revision;
    Path changes =
        Files.writeString(temp.resolve("changes.csv"), "id,lanes,lon,lat\n07,,,\nb,2,7,8\n");

    assertThat(Http.send(server, one, "{\"properties\": {\"name\": null, \"open\": false}}").code())
        .isEqualTo(200);
    assertThat(Http.send(server, one, "{\"properties\": {\"open\": true}}").code()).isEqualTo(409);
    assertThat(
            Http.send(
                    server,
                    "PATCH /v1/layers/roads/features",
                    "{\"features\": [{\"id\": \"b\", \"properties\": {\"x\": 1}}, {\"id\":"
                        + " \"no\"}]}")
                .code())
        .isEqualTo(404);
    assertThat(
            Command.run(
                    server,
                    "delete --layer roads --id 07 --unchanged-since " + revision + " SERVER")
                .err())
        .contains("has changed since");
    assertThat(
            Command.run(server, "put --layer roads --id b --set name=Elm --unset old SERVER")
                .status())
        .isZero();
    assertThat(
            Command.run(server, "put --layer roads --patch --file " + changes + " SERVER").status())
        .isZero();
    assertThat(Command.run(server, "put --layer roads --id c --lifetime 300ms SERVER").status())
        .isZero();
    assertThat(
            Http.send(
                    server,
                    "POST /v1/layers/roads/features?lifetime_seconds=0.3",
                    Http.point("d", 0, 0))
                .code())
        .isEqualTo(200);

    awaitLayer(
        "roads",
        site("07", 1, 2).with("open", Value.of(false)),
        site("b", 7, 8).with("name", Value.of("Elm")).with("lanes", Value.of(2)));
  }
}
