package io.scopecast.emulator.study;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.Samples;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Position;
import io.scopecast.engine.grid.SquareGrid;
import io.scopecast.engine.layer.LayerIndex;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrapezoidalMapTest {
  private final Random random = new Random(3);

  @ParameterizedTest
  @ValueSource(strings = {"random", "grid", "column"})
  void agreesWithTheDefaultIndex(String layout) {
    int[] i = {0};
    List<Feature> sites =
        sites(
            300,
            () ->
                switch (layout) {
                  case "grid" -> new Position(100 + i[0] % 20 * 200, 100 + i[0]++ / 20 * 200);
                  case "column" -> new Position(2000, 5 + 10 * i[0]++);
                  default -> anywhere(Samples.PLANE, random);
                });
    LayerIndex index = LayerIndex.of(new SquareGrid(4, 3, 1000, 4), LayerKind.POINTS, sites);
    Function<Position, ScopedAnswer> nearest =
        position -> index.answer(Query.nearest("l"), position);
    List<PolygonScope> cells =
        sites.stream().map(site -> (PolygonScope) nearest.apply(site.position()).scope()).toList();
    TrapezoidalMap map =
        new TrapezoidalMap(cells.stream().map(PolygonScope::polygon).toList(), random);
    int located = 0;
    for (int query = 0; query < 5_000; query++) {
      Position position = anywhere(Samples.PLANE, random);
      int found = map.locate(position);
      int expected = sites.indexOf(nearest.apply(position).features().get(0));
      assertThat(found).isEqualTo(cells.get(expected).contains(position) ? expected : -1);
      located += found < 0 ? 0 : 1;
    }
    assertThat(located).isGreaterThan(4_950);
  }
}
