package io.scopecast.engine.layer;

import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.scopecast.core.Samples;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.answer.Ranking;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.internal.geometry.Region;
import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.testkit.BruteForce;
import io.scopecast.wire.QueryCodec;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Circles, corridors, the nearest zone, limits on distance and fixed places, with their scopes and
 * reaches, against brute force.
 */
class DistanceQueriesTest {
  private static final Space EARTH = Space.EARTH;

  static Stream<Arguments> places() {
    return RandomZones.CENTERS.stream()
        .flatMap(
            center -> Stream.of(Arguments.of(center, 4_000.0), Arguments.of(center, 300_000.0)));
  }

  @ParameterizedTest
  @MethodSource("places")
  void theDistanceToAZoneIsRightToAMillimetre(Position center, double spread) {
    RandomZones made = new RandomZones(center, spread, new Random(1));
    for (Feature zone : made.several(30)) {
      Region region = Region.ofZone(EARTH, zone);
      for (int i = 0; i < 5; i++) {
        Position position = i == 0 ? Samples.anywhere(EARTH, made.random()) : made.position();
        double right = BruteForce.signedDistance(EARTH, zone, position);
        assertThat(region.signedDistance(position))
            .as("%s from %s", zone, position)
            .isCloseTo(right, within(right < 1e7 ? 1e-3 : 0.1));
      }
    }
  }

  @Test
  void aParallelIsEquallyFarAllRoundFromAPole() {
    Region cap =
        Region.ofZone(
            EARTH, Samples.zone("cap", "POLYGON((-180 80, 180 80, 180 90, -180 90, -180 80))"));
    assertThat(cap.signedDistance(at(0, 90)))
        .isCloseTo(-EARTH.distance(at(0, 90), at(0, 80)), within(1e-3));
    assertThat(cap.signedDistance(at(180, 85)))
        .isCloseTo(-EARTH.distance(at(0, 85), at(0, 80)), within(1e-3));
  }

  @ParameterizedTest
  @MethodSource("places")
  void circlesAndCorridorsHoldWhatIsWithinTheirRadius(Position center, double spread) {
    RandomZones made = new RandomZones(center, spread, new Random(2));
    Soundness layer = Soundness.ofZones(EARTH, made.several(10));
    layer.assertSound(12, made::position);
    assertReachesHold(layer, made, () -> made.any("new"));
  }

  @Test
  void aCircleIsExactAndItsScopeIsNearlyAllOfIt() {
    Position middle = at(10, 50);
    Soundness layer =
        Soundness.ofZones(EARTH, List.of(Feature.of("yard", middle).with("radius", Value.of(250))));
    for (int degrees = 0; degrees < 360; degrees += 17) {
      Position inside = EARTH.move(middle, Math.toRadians(degrees), 249.99);
      Position outside = EARTH.move(middle, Math.toRadians(degrees), 250.01);
      assertThat(layer.idsAt(inside.x(), inside.y())).containsExactly("yard");
      assertThat(layer.idsAt(outside.x(), outside.y())).isEmpty();
    }
    assertThat(layer.assertSound(middle).scope().area(EARTH))
        .isGreaterThan(0.99 * Math.PI * 250 * 250);
  }

  @Test
  void aScopeFollowsAWindingCorridor() {
    List<Position> road =
        IntStream.range(0, 20).mapToObj(i -> at(10 + 0.002 * i, 50 + 0.001 * (i % 2))).toList();
    Soundness layer =
        Soundness.ofZones(
            EARTH, List.of(Feature.of("road", Line.of(road)).with("radius", Value.of(30))));
    Scope scope = layer.assertSound(road.get(10)).scope();
    assertThat(road.stream().filter(scope::contains).count()).isGreaterThan(8);
  }

  @ParameterizedTest
  @MethodSource("places")
  void theNearestZonesAndTheirDistancesHoldAllOverTheScope(Position center, double spread) {
    RandomZones made = new RandomZones(center, spread, new Random(3));
    Soundness zones = Soundness.ofZones(EARTH, made.several(10));
    for (Query query : nearestQueries(spread)) {
      Soundness layer = zones.asking(query);
      for (int i = 0; i < 3; i++) {
        Position position = made.position();
        layer.assertSound(position);
        assertDistances(
            layer, layer.index().answer(query, position), made.random(), Double.POSITIVE_INFINITY);
      }
      assertReachesHold(layer, made, () -> made.any("new"));
    }
  }

  @Test
  void insideNestedZonesTheNearestStillHasAScope() {
    Soundness layer =
        Soundness.ofZones(
                EARTH, List.of(Samples.square("a", 0, 0, 1), Samples.square("b", 0.4, 0.4, 0.2)))
            .asking(Query.nearest("l"));
    assertThat(
            SafeCircles.radiusAround(EARTH, layer.assertSound(at(0.5, 0.5)).scope(), at(0.5, 0.5)))
        .isGreaterThan(50_000);
  }

  @ParameterizedTest
  @MethodSource("places")
  void theNearestPointsWithinALimitHoldAllOverTheScope(Position center, double spread) {
    RandomZones made = new RandomZones(center, spread, new Random(4));
    Soundness sites = Soundness.ofSites(EARTH, numbered(made, 40));
    for (double limit :
        new double[] {0, spread / 20, spread / 5, 2 * spread, 9_500_000, 30_000_000}) {
      for (Query query :
          List.of(
              Query.nearest("l").maxDistance(limit),
              Query.nearest("l").count(3).where("n>0").maxDistance(limit),
              Query.nearest("l").count(50).maxDistance(limit))) {
        sites.asking(query).assertSound(5, made::position);
        sites.asking(query).assertSound(Samples.anywhere(EARTH, made.random()));
        assertReachesHold(
            sites.asking(query),
            made,
            () -> Feature.of("new", made.position()).with("n", Value.of(1)));
      }
    }
  }

  @Test
  void aLimitCostsTheScopeLittleMoreThanItMust() {
    Soundness layer =
        Soundness.ofSites(EARTH, Samples.sites(10, 50, 11, 50))
            .asking(Query.nearest("l").maxDistance(5_000));
    assertThat(layer.assertSound(at(10.01, 50)).scope().area(EARTH))
        .isGreaterThan(0.99 * Math.PI * 5_000 * 5_000);
    ScopedAnswer none = layer.assertSound(at(10.5, 50));
    assertThat(none.features()).isEmpty();
    assertThat(SafeCircles.radiusAround(EARTH, none.scope(), at(10.5, 50))).isGreaterThan(24_000);
  }

  @Test
  void aScribbleIsAnsweredAsDrawnOrRefusedAsTooIntricate() {
    RandomZones made = new RandomZones(at(10, 50), 500_000, new Random(8));
    Soundness sites = Soundness.ofSites(EARTH, numbered(made, 2_000));
    List<Position> scribble = Stream.generate(made::position).limit(5_000).toList();
    Query area = Query.inside("l", Area.of(List.of(List.of(scribble.subList(0, 600)))));
    assertThat(sites.index().answer(area, at(0, 0)).features())
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(sites.asking(area).expected(at(0, 0)));
    assertThatThrownBy(
            () -> sites.index().answer(Query.along("l", Line.of(scribble), 10), at(0, 0)))
        .hasMessageContaining("too intricate");
  }

  @Test
  void aLimitHoldsOnAPlaneToo() {
    Random random = new Random(5);
    Supplier<Position> anywhere = () -> Samples.anywhere(Samples.PLANE, random);
    Soundness.ofSites(Samples.PLANE, Samples.sites(30, anywhere))
        .asking(Query.nearest("l").count(2).maxDistance(400))
        .assertSound(40, anywhere);
  }

  @ParameterizedTest
  @MethodSource("places")
  void aPlaceHoldsTheRightPoints(Position center, double spread) {
    RandomZones made = new RandomZones(center, spread, new Random(6));
    Soundness sites = Soundness.ofSites(EARTH, numbered(made, 150));
    int found = 0;
    for (int i = 0; i < 4; i++) {
      for (Query query :
          List.of(
              Query.inside("l", made.polygon()),
              Query.along("l", made.line(), spread / 8).where("n>0"),
              new Query.Inside("l", made.polygon(), spread / 8, Filter.any(), Projection.ALL))) {
        List<Feature> features = sites.index().answer(query, center).features();
        assertThat(features)
            .containsExactlyInAnyOrderElementsOf(sites.asking(query).expected(center));
        found += features.size();
        assertReachesHold(
            sites.asking(query),
            made,
            () -> Feature.of("new", made.position()).with("n", Value.of(1)));
      }
    }
    assertThat(found).isGreaterThan(20);
  }

  @ParameterizedTest
  @MethodSource("places")
  void aVicinityHasAllThatIsNeededAnywhereInItsBlock(Position center, double spread) {
    RandomZones made = new RandomZones(center, spread, new Random(7));
    double radius = spread / 20;
    for (Soundness layer :
        List.of(
            Soundness.ofZones(EARTH, made.several(70)),
            Soundness.ofSites(EARTH, numbered(made, 400)))) {
      Position position = made.position();
      Query.Vicinity query =
          new Query.Vicinity("l", null, 2, radius, Filter.parse("n>0"), Projection.ALL);
      ScopedAnswer answer = layer.index().answer(query, position);
      assertThat(answer.scope().contains(position)).isTrue();
      assertThat(answer.features().size()).isLessThan(layer.features().size());
      for (Position probe :
          Samples.probes(answer.scope(), EARTH, made.random()).stream().limit(8).toList()) {
        Ranking ranking = Ranking.of(EARTH, answer, probe);
        assertThat(new Ranking(ranking.closest(2, Double.POSITIVE_INFINITY)).features())
            .isEqualTo(layer.asking(Query.nearest("l").count(2).where("n>0")).expected(probe));
        assertThat(new Ranking(ranking.closest(100, radius)).features())
            .isEqualTo(
                layer
                    .asking(Query.nearest("l").count(100).where("n>0").maxDistance(radius))
                    .expected(probe));
      }
      assertDistances(layer, answer, made.random(), radius);
    }
  }

  private static List<Query> nearestQueries(double spread) {
    return List.of(
        Query.nearest("l"),
        Query.nearest("l").count(3).where("n>0"),
        Query.nearest("l").count(2).maxDistance(spread / 10),
        Query.nearest("l").count(20));
  }

  private static List<Feature> numbered(RandomZones made, int count) {
    return Samples.sites(count, made::position).stream()
        .map(site -> site.with("n", Value.of(made.random().nextInt(4))))
        .toList();
  }

  /**
   * The distances that a client works out, up to a limit, from the answer as it comes off the wire.
   */
  private static void assertDistances(
      Soundness layer, ScopedAnswer sent, Random random, double limit) {
    ScopedAnswer answer =
        QueryCodec.decodeAnswer(QueryCodec.encode(sent, List.of()).build(), List.of());
    Map<String, Feature> whole =
        layer.features().stream().collect(Collectors.toMap(Feature::id, feature -> feature));
    for (Position probe :
        Samples.probes(answer.scope(), EARTH, random).stream().limit(6).toList()) {
      for (int i = 0; i < answer.features().size(); i++) {
        double right =
            BruteForce.signedDistance(EARTH, whole.get(answer.features().get(i).id()), probe);
        if (!answer.borders().isEmpty()) {
          Border border = answer.borders().get(i);
          assertThat(border.signedDistance(EARTH, probe))
              .isBetween(
                  border.leastSignedDistance(EARTH, probe),
                  border.mostSignedDistance(EARTH, probe));
        }
        assertThat(Math.min(limit, Math.max(0, answer.signedDistance(EARTH, i, probe))))
            .as("%s from %s", answer.features().get(i).id(), probe)
            .isCloseTo(Math.min(limit, Math.max(0, right)), within(1e-3));
      }
    }
  }

  /** An answer whose reach a new feature misses is still true. */
  private static void assertReachesHold(
      Soundness layer, RandomZones made, Supplier<Feature> newcomer) {
    ScopedAnswer answer = layer.index().answer(layer.query(), made.position());
    List<Feature> missing =
        Stream.generate(newcomer)
            .limit(30)
            .filter(
                feature ->
                    Features.footprint(EARTH, layer.index().kind(), List.of(), List.of(feature))
                        .stream()
                        .noneMatch(answer.reach()::intersects))
            .toList();
    List<Feature> added =
        IntStream.range(0, missing.size())
            .mapToObj(
                i -> new Feature("new" + i, missing.get(i).shape(), missing.get(i).properties()))
            .toList();
    layer.edited(List.of(), added).assertHolds(answer.features(), answer.scope());
  }
}
