package io.scopecast.client;

import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.scopecast.client.cache.Encodings;
import io.scopecast.core.Samples;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.BruteForce;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrefetchTest {
  private static final Space EARTH = Space.EARTH;
  private static final List<Query> QUERIES =
      List.of(
          Query.nearest("sites"),
          Query.nearest("sites").count(3).where("n>1").select("n").maxDistance(900),
          Query.within("sites", 700),
          Query.withinBox("sites", 900, 500),
          Query.zones("zones"),
          Query.nearest("zones").count(2));

  private final Random random = new Random(1);
  private Position center = at(10, 50);
  private Rig rig;

  @ParameterizedTest
  @CsvSource({"10, 50", "180, -17", "40, 89.96"})
  void everyPositionNearARouteIsAnsweredOffline(double lon, double lat) {
    center = at(lon, lat);
    Scopecast client = newClient(Scopecast.builder());
    List<Position> stops = Stream.generate(this::somewhere).limit(3).toList();
    QUERIES.forEach(query -> rig.soon(client.prefetch(query, Line.of(stops), 200)));
    client.goOffline();
    rig.run(3_600_000);

    Feature corridor = Feature.of("route", Line.of(stops)).with("radius", Value.of(200));
    Stream.generate(this::somewhere)
        .filter(position -> BruteForce.signedDistance(EARTH, corridor, position) <= 0)
        .limit(40)
        .forEach(
            position -> QUERIES.forEach(query -> assertAnswersOffline(client, query, position)));
  }

  @Test
  void anAreaIsKeptThroughARestart(@TempDir Path folder) {
    Scopecast.Builder builder =
        Scopecast.builder().cacheFile(folder.resolve("cache")).encoding(Encodings.AC);
    Box box = EARTH.boxAround(center, 1_500);
    Scopecast first = newClient(builder);
    QUERIES.forEach(
        query -> rig.soon(first.prefetch(query, new Area(Area.JTS.toGeometry(box.envelope())), 0)));
    first.close();

    Scopecast second = rig.client(builder);
    second.goOffline();
    for (int i = 0; i < 30; i++) {
      Position position = Samples.in(box, random);
      QUERIES.forEach(query -> assertAnswersOffline(second, query, position));
    }
    second.moveTo(EARTH.move(center, 0, 900_000));
    assertThat(second.askAsync(Query.within("sites", 1), Freshness.OFFLINE))
        .isCompletedExceptionally();
  }

  @Test
  void aGeofenceWorksOfflineAlongARoute() {
    Scopecast client = newClient(Scopecast.builder());
    Scopecast online = rig.client();
    Geofence fence = Geofence.of("zones").margin(20);
    Position start = EARTH.move(center, 4, 4_000);
    List<Position> way =
        IntStream.range(0, 80).mapToObj(i -> EARTH.move(start, 0.9, 100.0 * i)).toList();
    rig.soon(client.prefetch(fence, Line.of(way), 10));
    client.goOffline();

    List<List<String>> told = List.of(new ArrayList<>(), new ArrayList<>());
    for (Scopecast each : List.of(client, online)) {
      each.moveTo(start);
      List<String> events = told.get(each == client ? 0 : 1);
      each.watch(fence, Freshness.OFFLINE, event -> events.add(event.kind() + event.zone().id()));
      way.forEach(each::moveTo);
    }
    rig.run(100);
    assertThat(told.get(0)).isNotEmpty().isEqualTo(told.get(1));
  }

  @Test
  void aPrefetchedAnswerIsAsFreshAsAnyOther() {
    Scopecast client = newClient(Scopecast.builder());
    rig.soon(client.prefetch(Query.nearest("sites"), center, 1_000));
    assertThat(rig.ask(client, Query.nearest("sites"), center).fromCache()).isTrue();
    rig.put("new", center.lon(), center.lat());
    rig.passBound();
    assertThat(Rig.id(rig.ask(client, Query.nearest("sites"), center))).isEqualTo("new");
  }

  @Test
  void whatAnEditOutdatesDuringAPrefetchIsFetchedAgain() {
    Scopecast client = newClient(Scopecast.builder());
    rig.replies.close();
    CompletableFuture<Void> done = client.prefetch(Query.nearest("sites"), center, 2_000);
    rig.run(1);
    Position first = rig.requests.get(0).position();
    rig.put("new", first.lon(), first.lat());
    rig.run(1);
    rig.replies.open();
    rig.soon(done);
    client.goOffline();
    assertAnswersOffline(client, Query.nearest("sites"), first);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 100_000})
  void aPlaceThatDoesNotFitSaysSo(long cacheBytes) {
    Scopecast client = newClient(Scopecast.builder().cacheBytes(cacheBytes));
    CompletableFuture<Void> done = client.prefetch(Query.nearest("sites"), center, 5_000);
    assertThatThrownBy(() -> rig.soon(done))
        .hasMessageContaining("does not fit in the cache of " + cacheBytes + " bytes");
  }

  @Test
  void cellValuesAndFixedPlacesAreFetchedAsTheyAre() {
    Scopecast client = newClient(Scopecast.builder());
    rig.replica.apply(
        new Edit.Import(
            "tolls",
            LayerKind.VALUES,
            List.of(Samples.square("all", 9, 49, 2).with("fee", Value.of(2)))));
    Line route = Line.of(List.of(at(9.7, 49.8), at(10.3, 50.2)));
    Query along = Query.along("sites", route, 300);
    rig.soon(client.prefetch(Query.value("tolls"), route, 0));
    rig.soon(client.prefetch(along, route, 0));
    assertThat(rig.requests).hasSizeBetween(5, 30);
    client.goOffline();
    for (int i = 0; i <= 20; i++) {
      assertAnswersOffline(client, along, at(9.7 + 0.03 * i, 49.8 + 0.02 * i));
      assertThat(Rig.id(client.ask(Query.value("tolls"), Freshness.OFFLINE))).isEqualTo("all");
    }
  }

  private Scopecast newClient(Scopecast.Builder builder) {
    rig =
        new Rig(
            CellSettings.DEFAULT,
            S2Grid.DEFAULT,
            Samples.sites(600, this::somewhere).stream()
                .map(site -> site.with("n", Value.of(random.nextInt(4))))
                .toList());
    List<Feature> zones =
        Samples.sites(120, this::somewhere).stream()
            .map(zone -> zone.with("radius", Value.of(random.nextInt(50, 600))))
            .toList();
    rig.replica.apply(new Edit.Import("zones", LayerKind.ZONES, zones));
    Scopecast client = rig.client(builder);
    client.moveTo(center);
    return client;
  }

  private Position somewhere() {
    return Samples.near(EARTH, center, 6_000, random);
  }

  /** Checks the answer at the position and at the rim of its scope, and its distances. */
  private void assertAnswersOffline(Scopecast client, Query query, Position position) {
    client.moveTo(position);
    Answer answer = client.ask(query, Freshness.OFFLINE);
    assertThat(answer.features())
        .as("%s at %s", query, position)
        .isEqualTo(rig.bruteForce(query, position));
    assertThat(answer.isComplete()).isTrue();
    if (answer.scope() instanceof CircleScope) {
      Position rim = EARTH.move(position, random.nextDouble(7), answer.safeRadiusMeters());
      assertThat(answer.features()).containsExactlyInAnyOrderElementsOf(rig.bruteForce(query, rim));
    }
    for (Feature zone :
        query.layer().equals("zones")
            ? rig.replica.export("zones").features()
            : List.<Feature>of()) {
      if (answer.features().contains(zone.withShape(null))) {
        assertThat(answer.distanceMeters(zone.withShape(null)))
            .isCloseTo(Math.max(0, BruteForce.signedDistance(EARTH, zone, position)), within(1e-3));
      }
    }
  }
}
