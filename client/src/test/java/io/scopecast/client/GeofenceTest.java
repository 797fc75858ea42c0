package io.scopecast.client;

import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.Samples;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.serverwire.WireSizes;
import io.scopecast.testkit.BruteForce;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.locationtech.jts.geom.Geometry;

class GeofenceTest {
  private static final Space EARTH = Space.EARTH;
  private static final Position MIDDLE = at(10, 50);
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
  private static final double EAST = Math.PI / 2;
  private static final Geofence PLAIN = Geofence.of("fences");

  private final Rig rig = new Rig();
  private final List<Geofence.Event> events = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private Scopecast client = newClient();
  private GeofenceWatch watch;

  /** Both have their border 1 km east of the middle. */
  static Stream<Feature> fences() {
    Box box = EARTH.boxAround(MIDDLE, 1_000);
    return Stream.of(
        circle("fence", MIDDLE, 1_000),
        Feature.of("fence", new Area(Area.JTS.toGeometry(box.envelope()))));
  }

  @ParameterizedTest
  @MethodSource("fences")
  void noiseGivesOneEventForOneCrossing(Feature fence) {
    put(fence);
    for (int seed = 0; seed < 50; seed++) {
      walk(PLAIN.margin(50), seed, i -> east(1_210 - 1.4 * i));
      assertThat(told()).containsExactly("enter fence");
      walk(PLAIN.margin(50), seed, i -> east(790 + 1.4 * i));
      assertThat(told()).containsExactly("enter fence", "exit fence");
    }
    walk(PLAIN, 0, i -> east(1_210 - 1.4 * i));
    assertThat(told()).hasSizeGreaterThan(4);
  }

  @ParameterizedTest
  @MethodSource("fences")
  void noiseGivesAtMostTwoEventsAlongABorder(Feature fence) {
    put(fence);
    IntFunction<Position> border =
        fence.shape() instanceof Area
            ? i -> EARTH.move(east(1_000), 0, 1.4 * i)
            : i -> EARTH.move(MIDDLE, 1.4 * i / 1_000, 1_000);
    for (int seed = 0; seed < 50; seed++) {
      walk(PLAIN.margin(50), seed, border);
      assertThat(told()).hasSizeLessThanOrEqualTo(2);
    }
    walk(PLAIN, 0, border);
    assertThat(told()).hasSizeGreaterThan(100);
  }

  @Test
  void aFenceNarrowerThanTheMarginIsEnteredSoonerAndLeftLater() {
    put(circle("kiosk", MIDDLE, 30));
    watch(PLAIN.margin(50));
    moveEast(20, 10, 110, 120);
    assertThat(told()).containsExactly("enter kiosk", "exit kiosk");
    assertThat(events).extracting(Geofence.Event::position).containsExactly(east(10), east(120));
  }

  @Test
  void aFixCountsOnlyIfItsAccuracyPutsItOnOneSide() {
    put(circle("yard", MIDDLE, 1_000));
    watch(PLAIN.margin(20));
    move(new Fix(east(900), START, 150));
    move(new Fix(east(0), START, 5_000));
    assertThat(told()).isEmpty();
    move(new Fix(east(900), START, 90));
    move(new Fix(east(1_100), START, 150));
    move(new Fix(east(9_000), START, 5_000));
    assertThat(told()).containsExactly("enter yard");
    assertThat(rig.soon(watch.safeCircle()).radius()).isZero();
    assertThat(warnings).singleElement().asString().contains("more than 220 m");
  }

  @Test
  void dwellingGoesByTheFixesOwnTimes() {
    put(circle("yard", MIDDLE, 100));
    watch(PLAIN.dwell(Duration.ofSeconds(3)));
    moveEast(0, 1, 2, 200, 0, 1, 2, 3, 4, 5);
    assertThat(told()).containsExactly("enter yard", "exit yard", "enter yard", "dwell yard");
    assertThat(events.get(3).time()).isEqualTo(START.plusSeconds(7));
  }

  @Test
  void aClientWhoseReceiverIsOffStillDwells() {
    put(circle("yard", MIDDLE, 100));
    watch(PLAIN.dwell(Duration.ofSeconds(30)));
    moveEast(0);
    rig.run(29_000);
    assertThat(told()).containsExactly("enter yard");
    rig.run(2_000);
    assertThat(events)
        .extracting(Geofence.Event::cause)
        .containsExactly(Geofence.Cause.FIX, Geofence.Cause.TIMER);
    assertThat(events.get(1).time()).isEqualTo(START.plusSeconds(30));
  }

  @Test
  void fencesThatAreCrossedBetweenTwoFixesAreToldInOrder() {
    // So many that the way passes through several blocks.
    Feature[] row =
        IntStream.range(0, 200)
            .mapToObj(i -> circle("%03d".formatted(199 - i), east(50 * i), 10))
            .toArray(Feature[]::new);
    put(row);
    watch(PLAIN);
    move(new Fix(east(-25), START));
    move(new Fix(east(9_975), START.plusSeconds(1_000)));
    assertThat(told())
        .isEqualTo(
            Stream.of(row)
                .flatMap(zone -> Stream.of("enter " + zone.id(), "exit " + zone.id()))
                .toList());
    assertThat(events).allMatch(event -> event.cause() == Geofence.Cause.CROSSING);
    assertThat(EARTH.distance(events.get(200).position(), east(4_990))).isLessThan(2);
    assertThat(events.get(200).time()).isBetween(START.plusSeconds(501), START.plusSeconds(502));
    assertThat(rig.requests).hasSizeBetween(3, 20);
  }

  @Test
  void aLongWayIsToldInOrderOfTimeWithItsDwells() {
    put(circle("a", east(0), 500), circle("b", east(1_100), 500), circle("c", east(2_200), 500));
    watch(PLAIN.dwell(Duration.ofSeconds(30)));
    move(new Fix(east(0), START));
    move(new Fix(east(2_200), START.plusSeconds(220)));
    assertThat(told())
        .containsExactly("enter a", "dwell a", "exit a", "enter b", "dwell b", "exit b", "enter c");
    assertThat(events)
        .map(event -> Math.round(Duration.between(START, event.time()).toMillis() / 10_000.0))
        .containsExactly(0L, 3L, 5L, 6L, 9L, 16L, 22L);
  }

  @Test
  void eachPartOfAZoneIsCrossedButAGuessEndsNoStay() {
    put(
        Samples.zone(
            "two",
            "MULTIPOLYGON(((10 49, 10.01 49, 10.01 51, 10 51, 10 49)), ((10.02 49, 10.03 49, 10.03"
                + " 51, 10.02 51, 10.02 49)))"));
    watch(PLAIN);
    Stream.of(9.99, 10.04, 10.025, 10.005).forEach(lon -> move(new Fix(at(lon, 50), START)));
    assertThat(told())
        .containsExactly("enter two", "exit two", "enter two", "exit two", "enter two");
  }

  @Test
  void aLateFixNeitherTurnsTimeBackNorCausesADwell() {
    put(circle("yard", MIDDLE, 100));
    watch(PLAIN.dwell(Duration.ofSeconds(60)));
    IntStream.of(100, 0, 101).forEach(second -> move(new Fix(MIDDLE, START.plusSeconds(second))));
    move(new Fix(east(500), START.plusSeconds(50)));
    assertThat(told()).containsExactly("enter yard", "exit yard");
    assertThat(events.get(1).time()).isBetween(START.plusSeconds(101), START.plusSeconds(102));
  }

  @Test
  void aFenceThatAppearsBetweenTwoFixesIsNotCrossed() {
    put(circle("old", east(500), 50));
    watch(PLAIN);
    moveEast(0);
    rig.replica.apply(Edit.put("fences", circle("new", east(200), 50)));
    rig.run(2_000);
    moveEast(1_000);
    assertThat(told()).containsExactly("enter old", "exit old");
  }

  @Test
  void aDwellWaitsWhileTheWatchIsStale() {
    put(circle("yard", MIDDLE, 100));
    watch(PLAIN.dwell(Duration.ofSeconds(30)));
    moveEast(0);
    client.goOffline();
    rig.run(60_000);
    assertThat(told()).containsExactly("enter yard");
    client.goOnline();
    rig.run(2_000);
    assertThat(events)
        .extracting(Geofence.Event::time)
        .containsExactly(START, START.plusSeconds(30));
  }

  @Test
  void anEditMovesAFenceOverAStandingClient() {
    put(circle("zone", east(5_000), 500));
    watch(PLAIN.margin(50));
    moveEast(0);
    Feature moved = circle("zone", MIDDLE, 500);
    for (Edit edit :
        List.of(
            Edit.put("fences", moved),
            Edit.put("fences", moved.withShape(east(300)).with("radius", Value.of(100))),
            Edit.put("fences", moved),
            Edit.delete("fences", "zone"))) {
      rig.replica.apply(edit);
      rig.run(1_500);
    }
    assertThat(told()).containsExactly("enter zone", "exit zone", "enter zone", "exit zone");
    assertThat(events)
        .allMatch(
            event -> event.cause() == Geofence.Cause.EDIT && event.position().equals(east(0)));
  }

  @Test
  void fixesWaitOutAnOutageAndKeepTheirTimes() {
    put(circle("yard", MIDDLE, 100));
    watch(PLAIN);
    moveEast(500);
    client.goOffline();
    rig.run(20_000);
    moveEast(500, 0, 500);
    assertThat(told()).isEmpty();
    client.goOnline();
    rig.run(2_000);
    assertThat(events)
        .extracting(Geofence.Event::time)
        .containsExactly(START.plusSeconds(1), START.plusSeconds(2));
  }

  @Test
  void theSafeCircleReachesToTheNearestBorderOrThreshold() {
    put(circle("yard", MIDDLE, 1_000));
    watch(PLAIN.margin(50));
    assertThat(Stream.of(3_000, 960, 100, 1_030).map(this::safeRadiusAt))
        .containsExactly(2_000L, 10L, 900L, 20L);
    watch.close();
    assertThat(watch.safeCircle()).isCompletedExceptionally();
  }

  @Test
  void theAntimeridianIsNoBorderOfAZoneThatSpansIt() {
    put(
        Samples.zone(
            "island",
            "MULTIPOLYGON(((179 -17, 180 -17, 180 -16, 179 -16, 179 -17)), ((-180 -17, -179 -17,"
                + " -179 -16, -180 -16, -180 -17)))"));
    watch(PLAIN.margin(50));
    Stream.of(179.9999, 180.0, -180.0, -179.9999)
        .forEach(lon -> move(new Fix(at(lon, -16.5), START)));
    assertThat(events)
        .singleElement()
        .extracting(Geofence.Event::position)
        .isEqualTo(at(179.9999, -16.5));
  }

  @Test
  void aLayerOfPointsIsRefused() {
    CompletableFuture<ScopecastException> failure = new CompletableFuture<>();
    client.moveTo(MIDDLE);
    client.watch(
        Geofence.of("sites"),
        new Geofence.Listener() {
          @Override
          public void onEvent(Geofence.Event event) {}

          @Override
          public void onError(ScopecastException cause) {
            failure.complete(cause);
          }
        });
    assertThat(rig.soon(failure)).hasMessage("layer 'sites' holds points, and zones are needed");
  }

  @Test
  void memoryAndTrafficDependOnlyOnTheFencesNearby() {
    List<Long> costs = new ArrayList<>();
    for (int side : new int[] {40, 317}) {
      put(
          IntStream.range(0, side * side)
              .mapToObj(
                  i ->
                      circle(
                          i % side + "," + i / side,
                          at(9.9 + 0.005 * (i % side), 49.9 + 0.005 * (i / side)),
                          100))
              .toArray(Feature[]::new));
      client = newClient();
      rig.received.clear();
      walk(PLAIN.margin(10), 1, i -> east(10.0 * i));
      costs.addAll(
          List.of(
              client.cacheBytes(),
              rig.received.stream().mapToLong(new WireSizes()::of).sum() / 100));
      client.close();
      watch = null;
    }
    assertThat(costs.subList(2, 4)).isEqualTo(costs.subList(0, 2));
    assertThat(costs.get(0)).isBetween(1L, 500_000L);
  }

  /**
   * After each fix of a random walk, the client is in the zones that it is well inside, and in none
   * that it is well outside.
   */
  @ParameterizedTest
  @CsvSource({"10, 50", "180, -17", "40, 89.98"})
  void theEventsAgreeWithBruteForce(double lon, double lat) {
    Random random = new Random(1);
    Supplier<Position> anywhere = () -> Samples.near(EARTH, at(lon, lat), 4_000, random);
    IntFunction<Feature> zone =
        i -> {
          Position middle = anywhere.get();
          List<Geometry> sides =
              EARTH.boxAround(middle, 200).unwrapped().stream()
                  .map(side -> Area.JTS.toGeometry(side.envelope()))
                  .toList();
          return switch (i % 3) {
            case 0 -> circle("" + i, middle, 300);
            case 1 ->
                Feature.of(
                        "" + i, Line.of(List.of(middle, Samples.near(EARTH, middle, 900, random))))
                    .with("radius", Value.of(100));
            default -> Feature.of("" + i, new Area(Area.JTS.buildGeometry(sides)));
          };
        };
    put(IntStream.range(0, 90).mapToObj(zone).toArray(Feature[]::new));
    watch(PLAIN.margin(20));
    Position here = anywhere.get();
    for (int step = 0; step < 150; step++) {
      here = step % 25 == 0 ? anywhere.get() : Samples.near(EARTH, here, 150, random);
      client.moveTo(here);
      if (step % 10 == 0) {
        rig.replica.apply(Edit.put("fences", zone.apply(random.nextInt(90))));
      }
      rig.run(1_100);
      for (Feature fence : rig.replica.export("fences").features()) {
        boolean isIn =
            events.stream().filter(event -> event.zone().id().equals(fence.id())).count() % 2 == 1;
        double signed = BruteForce.signedDistance(EARTH, fence, here);
        assertThat(isIn ? signed : -signed)
            .as("step %d, zone %s", step, fence.id())
            .isLessThan(20.001);
      }
    }
    assertThat(events)
        .extracting(Geofence.Event::cause)
        .contains(Geofence.Cause.FIX, Geofence.Cause.CROSSING);
  }

  private Scopecast newClient() {
    return Scopecast.builder()
        .listener(
            new ClientListener() {
              @Override
              public void onWarning(String message) {
                warnings.add(message);
              }
            })
        .simulate(EARTH, CellDirectory.of(rig), rig.loop, rig.random);
  }

  private static Feature circle(String id, Position center, int radius) {
    return Feature.of(id, center).with("radius", Value.of(radius));
  }

  private static Position east(double meters) {
    return EARTH.move(MIDDLE, EAST, meters);
  }

  private void put(Feature... fences) {
    rig.replica.apply(new Edit.Import("fences", LayerKind.ZONES, List.of(fences)));
    rig.run(200);
  }

  private void watch(Geofence fence) {
    watch = client.watch(fence, events::add);
  }

  private void move(Fix fix) {
    client.moveTo(fix);
    rig.run(1);
  }

  /** Fixes a second apart, by their own times. */
  private void moveEast(double... meters) {
    for (int i = 0; i < meters.length; i++) {
      move(new Fix(east(meters[i]), START.plusSeconds(i)));
    }
  }

  /** A new watch, and 300 fixes with 15 m of noise each way. */
  private void walk(Geofence fence, long seed, IntFunction<Position> way) {
    Random noise = new Random(seed);
    if (watch != null) {
      watch.close();
    }
    events.clear();
    for (int i = 0; i < 300; i++) {
      Position noisy =
          EARTH.move(
              EARTH.move(way.apply(i), 0, 15 * noise.nextGaussian()),
              EAST,
              15 * noise.nextGaussian());
      move(new Fix(noisy, START.plusSeconds(i)));
      if (i == 0) {
        watch(fence);
      }
    }
  }

  private long safeRadiusAt(int metersEast) {
    client.moveTo(east(metersEast));
    return Math.round(rig.soon(watch.safeCircle()).radius());
  }

  private List<String> told() {
    return events.stream()
        .map(event -> event.kind().name().toLowerCase(Locale.ROOT) + " " + event.zone().id())
        .toList();
  }
}
