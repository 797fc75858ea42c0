package io.scopecast.client.cache;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.sites;
import static io.scopecast.core.Samples.star;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scopecast.core.Samples;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.InscribedCircle;
import io.scopecast.core.internal.geometry.SubPolygons;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.layer.LayerIndex;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncodingsTest {
  /** The paper's sizes: 128 bytes a value, 8 a corner and 12 a circle. */
  private static final CacheCosts PAPER = new PaperCosts(128, 4, 4);

  private final Random random = new Random(2);

  private static Scope encode(
      ScopeEncoding encoding, Space space, PolygonScope scope, Position at, long answerBytes) {
    return encoding.encode(new ScopeEncoding.Arrival(space, scope, at, answerBytes, PAPER));
  }

  @ParameterizedTest
  @CsvSource({"1,56,0.696", "0.788,12,0.721", "0.970,48,0.706", "0.910,40,0.694"})
  void cachingEfficiencyGivesTheNumbersOfFigureOne(double share, int overhead, double efficiency) {
    assertThat(CachingEfficiency.of(share, 128, overhead)).isCloseTo(efficiency, within(0.001));
  }

  @Test
  void cebTakesTheCircleForSmallValuesAndMoreCornersForLargerOnes() {
    long[] corners = {0, 0, 900, 0, 1300, 600, 1210, 900, 1000, 1300, 200, 1300, -300, 650};
    PolygonScope heptagon = new PolygonScope(Frame.FLAT, 0, List.of(corners));
    LongFunction<Scope> forSize =
        bytes -> encode(Encodings.CEB, Samples.PLANE, heptagon, new Position(500, 500), bytes);
    assertThat(forSize.apply(64)).isInstanceOf(CircleScope.class);
    assertThat(((PolygonScope) forSize.apply(256)).size()).isEqualTo(6);
    assertThat(forSize.apply(100_000)).isEqualTo(heptagon);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "170,60", "-30,-80"})
  void everyEncodingStaysInsideConcaveZonesWithHolesAndVoronoiCells(double lon, double lat) {
    List<Feature> zones =
        List.of(
            star("outer", at(lon, lat), 8, 25, 0.6, random),
            star("hole", at(lon + 1, lat), 1, 7, 0.5, random));
    LayerIndex zoneIndex = LayerIndex.of(S2Grid.DEFAULT, LayerKind.ZONES, zones);
    LayerIndex siteIndex =
        LayerIndex.of(
            S2Grid.DEFAULT,
            LayerKind.POINTS,
            sites(15, () -> near(Space.EARTH, at(lon, lat), 2e6, random)));
    for (int i = 0; i < 6; i++) {
      Position asked = near(Space.EARTH, at(lon, lat), 300_000, random);
      for (ScopedAnswer answer :
          List.of(
              zoneIndex.answer(Query.zones("l"), asked),
              siteIndex.answer(Query.nearest("l"), asked))) {
        PolygonScope whole = (PolygonScope) answer.scope();
        assertThat(SubPolygons.of(whole)).allMatch(part -> whole.polygon().covers(part.polygon()));
        for (String name : Encodings.names()) {
          Scope part = encode(Encodings.named(name), Space.EARTH, whole, asked, 128);
          assertThat(
                  part instanceof CircleScope circle
                      ? rim(circle)
                      : Samples.probes(part, Space.EARTH, random))
              .allMatch(whole::contains);
        }
      }
    }
  }

  private static List<Position> rim(CircleScope circle) {
    return IntStream.range(0, 360)
        .mapToObj(d -> circle.space().move(circle.center(), Math.toRadians(d), circle.radius()))
        .toList();
  }

  @Test
  void theCirclesAreAsLargeAsTheyCanBe() {
    PolygonScope strip =
        new PolygonScope(Frame.FLAT, 0, List.of(new long[] {0, 0, 1000, 0, 1000, 200, 0, 200}));
    Position asked = new Position(400, 30);
    assertThat(((CircleScope) encode(Encodings.AC, Samples.PLANE, strip, asked, 128)).radius())
        .isCloseTo(100, within(1.5));
    CircleScope semantic =
        (CircleScope) encode(Encodings.SEMANTIC_CIRCLE, Samples.PLANE, strip, asked, 128);
    assertThat(semantic.center()).isEqualTo(asked);
    assertThat(semantic.radius()).isCloseTo(30, within(0.001));
  }

  @Test
  void theCircleOfASliverLiesInsideOrIsNotOffered() {
    long length = 1L << 47;
    PolygonScope sliver =
        new PolygonScope(Frame.FLAT, -47, List.of(new long[] {0, 0, length, 0, length, 2, 0, 1}));
    CircleScope circle = new InscribedCircle(Space.EARTH, sliver).largest();
    assertThat(circle == null || (sliver.contains(circle.center()) && circle.radius() < 1e-9))
        .isTrue();
  }
}
