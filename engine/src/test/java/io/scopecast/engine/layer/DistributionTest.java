package io.scopecast.engine.layer;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.square;
import static io.scopecast.core.Samples.star;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.BruteForce;
import io.scopecast.testkit.VirtualLoop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistributionTest {
  private static final Query VALUE = Query.value("v");

  private final Random random = new Random(8);
  private final Replica replica =
      new Replica(
          S2Grid.DEFAULT, new MemoryStore(random), new VirtualLoop(), Replica.Settings.DEFAULT);

  private ScopedAnswer ask(Position position, LocationScheme scheme) {
    return replica
        .answer(
            new QueryRequest(
                VALUE, position, null, new QueryRequest.Hints(scheme, Velocity.NONE, 0, List.of())))
        .answer();
  }

  @ParameterizedTest
  @CsvSource({"0,0", "178.5,-17", "45,35", "10,88.5"})
  void everySchemeHoldsOnlyWhereBruteForceAgrees(double lon, double lat) {
    Supplier<Position> around = () -> near(Space.EARTH, at(lon, lat), 150_000, random);
    List<Feature> scopes = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      scopes.add(
          star(
              "z" + i,
              at(lon + random.nextDouble(-0.5, 0.5), lat + random.nextDouble(-0.5, 0.5)),
              1,
              9,
              0.6,
              random));
      long leaf = S2Grid.leafAt(around.get());
      long coarse = (leaf & -(1L << 44)) | 1L << 44;
      scopes.add(Feature.of("c" + i, new CellIds(List.of(coarse, S2Grid.leafAt(around.get())))));
    }
    replica.apply(new Edit.Import("v", LayerKind.VALUES, scopes));
    List<Feature> values = replica.export("v").features();
    Map<Position, List<Feature>> truth = new HashMap<>();
    Stream.generate(around)
        .limit(150)
        .forEach(p -> truth.put(p, BruteForce.value(S2Grid.DEFAULT.tag(), scopes, values, p)));
    for (Position asked : truth.keySet()) {
      ScopedAnswer bvc = ask(asked, LocationScheme.BVC);
      ScopedAnswer gbvc = ask(asked, LocationScheme.GBVC);
      assertThat(bvc.features()).isEqualTo(truth.get(asked));
      int group = S2Grid.DEFAULT.locate(S2Grid.DEFAULT.cellAt(asked)).group();
      truth.forEach(
          (other, expected) -> {
            LocationReport there = S2Grid.DEFAULT.locate(S2Grid.DEFAULT.cellAt(other));
            boolean same = expected.equals(bvc.features());
            assertThat(bvc.cells().holdsIn(there)).isEqualTo(same);
            assertThat(gbvc.cells().holdsIn(there)).isEqualTo(same && there.group() == group);
          });
    }
  }

  @Test
  void autoPicksTheCheapestForm() {
    int first = S2Grid.DEFAULT.cellAt(at(20, 20)) / 64 * 64;
    List<Long> everyOther =
        IntStream.range(0, 32)
            .mapToObj(i -> S2Grid.leafAt(S2Grid.DEFAULT.center(first + 2 * i)))
            .toList();
    replica.apply(
        new Edit.Import(
            "v",
            LayerKind.VALUES,
            List.of(
                Feature.of("one cell", new CellIds(List.of(S2Grid.leafAt(at(30, 30))))),
                Feature.of("scattered in a group", new CellIds(everyOther)),
                star("large and ragged", at(0, 0), 8, 200, 0.5, random))));
    assertThat(
            Stream.of(at(30, 30), S2Grid.DEFAULT.center(first), at(0, 0))
                .map(p -> ask(p, LocationScheme.AUTO).cells().scheme()))
        .containsExactly(LocationScheme.BVC, LocationScheme.GBVC, LocationScheme.ISI);
  }

  @Test
  void valuesAndTheirScopesLandInOneCommitAndLeaveInOne() {
    EditResult result =
        replica.apply(
            new Edit.Import(
                "v", LayerKind.VALUES, List.of(square("a", 0, 0, 1), square("tiny", 5, 5, 1e-6))));
    assertThat(result.warnings()).containsExactly("scope 'tiny' has no cells in 'v.scopes'");
    assertThat(replica.layers()).extracting(LayerInfo::revision).containsExactly(1L, 1L);
    assertThat(replica.apply(new Edit.DropLayer("v")).version().revision()).isEqualTo(2);
    assertThat(replica.layers()).isEmpty();
  }
}
