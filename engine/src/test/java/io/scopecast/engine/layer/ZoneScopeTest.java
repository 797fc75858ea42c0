package io.scopecast.engine.layer;

import static io.scopecast.core.Samples.PLANE;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.in;
import static io.scopecast.core.Samples.square;
import static io.scopecast.core.Samples.star;
import static io.scopecast.core.Samples.zone;
import static io.scopecast.core.space.Space.EARTH;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.wire.ScopeCodec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ZoneScopeTest {
  private static final Box REGION = new Box(5, 5, 25, 25);

  private final Random random = new Random(11);

  private Feature randomZone(String id) {
    return star(
        id, in(REGION, random), random.nextDouble(0.5, 5), random.nextInt(3, 30), 0.7, random);
  }

  private List<Feature> randomZones(int count) {
    return IntStream.range(0, count).mapToObj(i -> randomZone("z" + i)).toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5, 40})
  void isSoundAmongOverlappingZones(int count) {
    for (Space space : List.of(EARTH, PLANE)) {
      Soundness layer = Soundness.ofZones(space, randomZones(count));
      for (int i = 0; i < 80; i++) {
        assertThat(layer.assertSound(in(REGION, random)).scope()).isNotInstanceOf(Scope.Spot.class);
      }
    }
  }

  @Test
  void aSmallZoneIsItsOwnScopeHolesAndAll() {
    Feature ring =
        zone("ring", "POLYGON((0 0, 9 0, 9 9, 5 4, 0 9, 0 0), (1 1, 3 1, 3 3, 1 3, 1 1))");
    Soundness layer = Soundness.ofZones(EARTH, List.of(ring));
    PolygonScope scope = (PolygonScope) layer.assertSound(at(8, 1)).scope();
    assertThat(scope.polygon().getArea() / ((Area) ring.shape()).geometry().getArea())
        .isBetween(0.999, 1.0);
    assertThat(layer.idsAt(2, 2)).isEmpty();
  }

  @Test
  void aPointOnASharedBorderIsInBothZones() {
    Soundness layer =
        Soundness.ofZones(
            EARTH,
            List.of(
                zone("a", "POLYGON((0 0, 0.3 0.7, 0 1, 0 0))"),
                zone("b", "POLYGON((0 0, 1 0, 0.3 0.7, 0 0))"),
                square("c", 2, 0, 1),
                square("d", 3, 0, 1)));
    assertThat(layer.idsAt(3, 0.5)).containsExactly("c", "d");
    for (int i = 0; i <= 100; i++) {
      assertThat(layer.idsAt(0.3 * (i / 100.0), 0.7 * (i / 100.0))).isNotEmpty();
    }
  }

  @Test
  void bothEndsOfTheAntimeridianAndAllOfAPoleAreOnePlace() {
    Soundness layer =
        Soundness.ofZones(
            EARTH,
            List.of(
                square("east", 170, 0, 10), square("west", -180, 5, 10), square("cap", 0, 80, 10)));
    assertThat(layer.idsAt(-180, 2)).containsExactly("east");
    assertThat(layer.idsAt(180, 7)).containsExactly("east", "west");
    assertThat(layer.idsAt(-179.999, 2)).isEmpty();
    assertThat(layer.idsAt(-100, 90)).containsExactly("cap");
    assertThat(layer.idsAt(5, 85)).containsExactly("cap");
    assertThat(layer.assertSound(at(-179, 2)).scope().contains(at(-180, 2))).isFalse();
  }

  @Test
  void aSliverIsAnsweredAndItsNeighbourhoodToo() {
    Soundness layer =
        Soundness.ofZones(
            EARTH, List.of(zone("sliver", "POLYGON((0 0, 1 0, 1 1e-14, 0 1e-14, 0 0))")));
    assertThat(layer.idsAt(0.5, 5e-15)).containsExactly("sliver");
    assertThat(layer.idsAt(0.5, 1e-13)).isEmpty();
    assertThat(layer.assertSound(at(0.5, 1e-8)).scope()).isInstanceOf(PolygonScope.class);
    assertThat(layer.assertSound(at(0.5, 1)).scope().contains(at(0.5, -1))).isTrue();
  }

  @Test
  void aZoneOfFiftyThousandVerticesIsSentInPieces() {
    Soundness layer =
        Soundness.ofZones(EARTH, List.of(star("big", at(15, 15), 5, 50_000, 0.001, random)));
    for (Position position : List.of(at(15, 15), at(19.9, 15), at(19.998, 15.001), at(21, 15))) {
      Scope scope = layer.assertSound(position).scope();
      assertThat(scope).isInstanceOf(PolygonScope.class);
      assertThat(ScopeCodec.encode(scope).getSerializedSize()).isLessThan(2048);
    }
    assertThat(layer.assertSound(at(15, 15)).scope().contains(at(16.5, 16.5))).isTrue();
  }

  @Test
  void anEditOutsideTheReachLeavesAnAnswerTrue() {
    Soundness layer = Soundness.ofZones(EARTH, randomZones(25));
    List<ScopedAnswer> held = new ArrayList<>();
    int spared = 0;
    for (int i = 0; i < 60; i++) {
      held.add(layer.assertSound(in(REGION, random)));
      List<Feature> removed = List.of(layer.features().get(random.nextInt(25)));
      List<Feature> added = List.of(randomZone("n" + i));
      layer = layer.edited(removed, added);
      for (Box box : Features.footprint(Space.EARTH, LayerKind.ZONES, removed, added)) {
        held.removeIf(answer -> answer.reach().intersects(box));
      }
      for (ScopedAnswer answer : held) {
        layer.assertHolds(answer.features(), answer.scope());
        spared++;
      }
    }
    assertThat(spared).isGreaterThan(20);
  }

  @Test
  void manyThreadsGetTheAnswersOfOne() throws Exception {
    Soundness layer = Soundness.ofZones(EARTH, randomZones(8));
    List<Position> positions = Stream.generate(() -> in(REGION, random)).limit(100).toList();
    Callable<List<List<Feature>>> askAll =
        () ->
            positions.stream().map(p -> layer.index().answer(layer.query(), p).features()).toList();
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try {
      for (Future<List<List<Feature>>> answers :
          threads.invokeAll(Collections.nCopies(8, askAll))) {
        assertThat(answers.get()).isEqualTo(positions.stream().map(layer::expected).toList());
      }
    } finally {
      threads.shutdownNow();
    }
  }
}
