package io.scopecast.engine.layer;

import static io.scopecast.core.Samples.PLANE;
import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static io.scopecast.core.space.Space.EARTH;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.answer.NearestAnswers;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.triangulate.VoronoiDiagramBuilder;

class NearestScopeTest {
  private final Random random = new Random(7);

  static Stream<Arguments> neighbourhoods() {
    return Stream.of(
        Arguments.of("a city", at(-122.4, 37.7), 20_000),
        Arguments.of("a room", at(13.4, 52.5), 10),
        Arguments.of("longitude 180", at(180, -17), 300_000),
        Arguments.of("latitude 85", at(40, 85), 900_000),
        Arguments.of("the north pole", at(0, 90), 50_000),
        Arguments.of("the south pole", at(0, -90), 1_000));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("neighbourhoods")
  void isSoundAround(String name, Position center, double radius) {
    Soundness layer =
        Soundness.ofSites(EARTH, sites(80, () -> near(EARTH, center, radius, random)));
    layer.assertSound(center);
    layer.assertSound(150, () -> near(EARTH, center, 1.5 * radius, random));
    layer.assertSound(30, () -> anywhere(EARTH, random));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 10, 500})
  void isSoundForSitesAnywhere(int count) {
    for (Space space : List.of(EARTH, PLANE)) {
      Soundness.ofSites(space, sites(count, () -> anywhere(space, random)))
          .assertSound(150, () -> anywhere(space, random));
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("neighbourhoods")
  void isTheWholeCellAround(String name, Position center, double radius) {
    List<Feature> sites = sites(60, () -> near(EARTH, center, radius, random));
    Soundness layer = Soundness.ofSites(EARTH, sites);
    for (Feature site : sites) {
      PolygonScope scope = (PolygonScope) layer.assertSound(site.position()).scope();
      assertThat(scope.polygon().getArea() / cellByHalfPlanes(site, sites).getArea())
          .isBetween(0.99, 1.0);
    }
  }

  /** The cell within 2,000 km east, west, north and south of its site, by JTS overlay. */
  private static Geometry cellByHalfPlanes(Feature site, List<Feature> sites) {
    Frame frame = Frame.gnomonic(site.position());
    double cap = Math.tan(2_000_000 / 6_371_008.8);
    Geometry cell = Area.JTS.toGeometry(new Envelope(-cap, cap, -cap, cap));
    for (Feature other : sites) {
      if (other != site) {
        Coordinate toward = frame.project(other.position());
        double half = Math.tan(EARTH.distance(site.position(), other.position()) / 6_371_008.8 / 2);
        Geometry side = Area.JTS.toGeometry(new Envelope(-2, half, -2, 2));
        cell =
            OverlayNGRobust.overlay(
                cell,
                AffineTransformation.rotationInstance(Math.atan2(toward.y, toward.x))
                    .transform(side),
                OverlayNG.INTERSECTION);
      }
    }
    return cell;
  }

  @Test
  void isTheWholeCellOnThePlane() {
    List<Feature> sites = sites(200, () -> anywhere(PLANE, random));
    Soundness layer = Soundness.ofSites(PLANE, sites);
    VoronoiDiagramBuilder builder = new VoronoiDiagramBuilder();
    builder.setSites(
        sites.stream().map(s -> new Coordinate(s.position().x(), s.position().y())).toList());
    Geometry cells = builder.getDiagram(Area.JTS);
    Geometry extent = Area.JTS.toGeometry(PLANE.extent().envelope());
    assertThat(cells.getNumGeometries()).isEqualTo(200);
    for (int i = 0; i < 200; i++) {
      Coordinate site = (Coordinate) cells.getGeometryN(i).getUserData();
      PolygonScope scope = (PolygonScope) layer.assertSound(new Position(site.x, site.y)).scope();
      assertThat(
              scope.polygon().intersection(extent).getArea()
                  / cells.getGeometryN(i).intersection(extent).getArea())
          .isBetween(0.99, 1.0);
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("degenerateSites")
  void theKNearestAreSoundWithSites(String name, List<Feature> sites) {
    List<Feature> withTwins =
        Stream.concat(
                sites.stream(),
                sites.stream().limit(9).map(s -> Feature.of("t" + s.id(), s.shape())))
            .toList();
    for (int k : List.of(2, 3, 7, 100)) {
      Soundness.ofSites(EARTH, withTwins)
          .asking(Query.nearest("l").count(k))
          .assertSound(12, () -> near(EARTH, at(10.1, 0.1), 20_000, random));
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("neighbourhoods")
  void aFilteredKNearestScopeIsSoundAndWholeAround(String name, Position center, double radius) {
    Supplier<Position> around = () -> near(EARTH, center, radius, random);
    List<Feature> sites =
        sites(40, around).stream()
            .map(site -> site.with("beds", Value.of(random.nextInt(200))))
            .toList();
    Soundness layer =
        Soundness.ofSites(EARTH, sites).asking(Query.nearest("l").count(3).where("beds>100"));
    Map<Position, Set<Feature>> probes = new HashMap<>();
    Stream.generate(around)
        .limit(600)
        .forEach(probe -> probes.put(probe, Set.copyOf(layer.expected(probe))));
    long[] sameAndInside = new long[2];
    for (int i = 0; i < 30; i++) {
      ScopedAnswer answer = layer.assertSound(around.get());
      probes.forEach(
          (probe, expected) -> {
            sameAndInside[0] += expected.equals(Set.copyOf(answer.features())) ? 1 : 0;
            sameAndInside[1] += answer.scope().contains(probe) ? 1 : 0;
          });
    }
    assertThat((double) sameAndInside[1] / sameAndInside[0]).isBetween(0.99, 1.0);
  }

  @Test
  void looksAcrossTheAntimeridian() {
    Soundness layer = Soundness.ofSites(EARTH, sites(-179.9, 0, 179.5, 0));
    assertThat(layer.idsAt(179.9, 0)).containsExactly("s0");
    assertThat(layer.idsAt(180, 0)).containsExactly("s0");
    assertThat(layer.idsAt(-180, 0)).containsExactly("s0");
  }

  @Test
  void tiesAtAPoleGoToTheSmallestId() {
    Soundness layer = Soundness.ofSites(EARTH, sites(170, 89, -20, 89, 33, 89));
    assertThat(layer.idsAt(33, 90)).containsExactly("s0");
  }

  @Test
  void measuresMetresAndNotDegrees() {
    Position here = at(10, 61);
    Feature east = Feature.of("east", EARTH.move(here, Math.PI / 2, 80));
    Feature north = Feature.of("a-north", EARTH.move(here, 0, 90));
    assertThat(east.position().lon() - 10).isGreaterThan(north.position().lat() - 61);
    assertThat(Soundness.ofSites(EARTH, List.of(north, east)).idsAt(10, 61))
        .containsExactly("east");
  }

  @Test
  void noSiteAndOneSiteAreAnswersEverywhere() {
    assertThat(Soundness.ofSites(EARTH, List.of()).assertSound(at(1, 2)).scope())
        .isEqualTo(Scope.EVERYWHERE);
    assertThat(Soundness.ofSites(EARTH, sites(5, 5)).assertSound(at(-175, -5)).scope())
        .isEqualTo(Scope.EVERYWHERE);
  }

  @Test
  void duplicatesGoToTheSmallestIdAndKeepTheirCell() {
    Soundness layer =
        Soundness.ofSites(
            EARTH,
            List.of(site("b", 180, 5), site("a", -180, 5), site("c", 180, 5), site("d", 170, 5)));
    assertThat(layer.idsAt(179, 5)).containsExactly("a");
    assertThat(layer.assertSound(at(179, 5)).scope().contains(at(-175, 9))).isTrue();
  }

  static Stream<Arguments> degenerateSites() {
    Random random = new Random(3);
    int[] i = {0};
    return Stream.of(
        Arguments.of("on the equator", sites(30, () -> at(10 + 0.01 * (i[0]++ % 30), 0))),
        Arguments.of("on a meridian", sites(30, () -> at(10, 0.01 * (i[0]++ % 30)))),
        Arguments.of(
            "cocircular", sites(60, () -> EARTH.move(at(10.1, 0.1), i[0]++ * Math.PI / 30, 9000))),
        Arguments.of(
            "a grid", sites(100, () -> at(10 + i[0] % 10 / 32.0, i[0]++ / 10 % 10 / 32.0))),
        Arguments.of(
            "a millimetre apart", sites(20, () -> near(EARTH, at(10.1, 0.1), 1e-3, random))),
        Arguments.of(
            "an ulp apart",
            sites(10.1, 0.1, Math.nextUp(10.1), 0.1, 10.1, Math.nextUp(0.1), 10.2, 0.2)),
        Arguments.of("1e-11 apart", sites(10.1, 0.1, 10.1 + 1e-11, 0.1, 10.3, 0.3, 10, 0)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("degenerateSites")
  void isSoundAndTheSameOnEveryReplicaWithSites(String name, List<Feature> sites) {
    Soundness layer = Soundness.ofSites(EARTH, sites);
    List<Feature> shuffled = new ArrayList<>(sites);
    Collections.shuffle(shuffled, random);
    Soundness replica = Soundness.ofSites(EARTH, List.of());
    for (Feature site : shuffled) {
      replica = replica.edited(List.of(), List.of(site));
    }
    List<Position> positions = new ArrayList<>(sites.stream().map(Feature::position).toList());
    positions.add(at(10.1, 0.1));
    for (int i = 0; i < 100; i++) {
      positions.add(at(10 + random.nextInt(20) / 64.0, random.nextInt(20) / 64.0));
      positions.add(near(EARTH, at(10.1, 0.1), 50_000, random));
    }
    for (Position position : positions) {
      assertThat(replica.assertSound(position).features())
          .isEqualTo(layer.assertSound(position).features());
    }
  }

  @Test
  void aPositionAMillimetreFromABorderStillGetsTheCell() {
    Soundness layer = Soundness.ofSites(EARTH, sites(10, 0, 12, 0));
    assertThat(layer.assertSound(at(11 - 1e-8, 0)).scope().contains(at(10, 0))).isTrue();
    assertThat(layer.assertSound(at(11, 0)).scope()).isInstanceOf(Scope.Spot.class);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("neighbourhoods")
  void anEditOutsideTheReachLeavesAnAnswerTrue(String name, Position center, double radius) {
    Supplier<Position> around = () -> near(EARTH, center, radius, random);
    Soundness layer = Soundness.ofSites(EARTH, sites(60, around));
    List<ScopedAnswer> held = new ArrayList<>();
    int spared = 0;
    for (int i = 0; i < 80; i++) {
      held.add(layer.assertSound(around.get()));
      List<Feature> removed =
          i % 2 == 0 ? List.of() : List.of(layer.features().get(random.nextInt(60)));
      List<Feature> added = i % 3 == 0 ? List.of() : List.of(Feature.of("n" + i, around.get()));
      layer = layer.edited(removed, added);
      for (Box box : Features.footprint(Space.EARTH, LayerKind.POINTS, removed, added)) {
        held.removeIf(answer -> NearestAnswers.mayBeAlteredBy(EARTH, answer, box));
      }
      for (ScopedAnswer answer : held) {
        layer.assertHolds(answer.features(), answer.scope());
        spared++;
      }
      if (layer.features().size() <= 60) {
        Feature extra = Feature.of("x" + i, around.get());
        layer = layer.edited(List.of(), List.of(extra));
        held.removeIf(
            answer -> NearestAnswers.mayBeAlteredBy(EARTH, answer, Box.at(extra.position())));
      }
    }
    assertThat(spared).isGreaterThan(200);
  }

  @Test
  void aScopeGrowsWhenANeighbourIsDeleted() {
    Soundness layer = Soundness.ofSites(EARTH, sites(0, 0, 1, 0, 3, 0));
    assertThat(layer.assertSound(at(0, 0)).scope().contains(at(1, 0))).isFalse();
    Soundness after = layer.edited(List.of(site("s1", 1, 0)), List.of());
    assertThat(after.assertSound(at(0, 0)).scope().contains(at(1, 0))).isTrue();
    assertThat(layer.idsAt(1, 0)).containsExactly("s1");
  }
}
