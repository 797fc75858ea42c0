package io.scopecast.engine.layer;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static io.scopecast.core.Samples.square;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.BruteForce;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScopeMemoryTest {
  private static final Query NEAREST = Query.nearest("any");
  private static final Query ZONES = Query.zones("any");

  private final Random random = new Random(1);

  private Position somewhere() {
    return near(Space.EARTH, at(10, 50), 300_000, random);
  }

  /** The serial collector leaves dead objects in place in all but every fourth collection. */
  private static long liveHeap() {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      System.gc();
      least =
          Math.min(least, Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
    }
    return least;
  }

  @Test
  void layersShareOneBudgetKeepWhatIsInUseAndStayRight() {
    ScopeMemory memory = new ScopeMemory(30_000);
    List<Feature> sites = sites(300, this::somewhere);
    List<Feature> zones =
        IntStream.range(0, 20)
            .mapToObj(i -> square("z" + i, 7 + i % 5 * 1.2, 48 + i / 5, 0.99))
            .toList();
    LayerIndex points = LayerIndex.of(S2Grid.DEFAULT, LayerKind.POINTS, sites, memory);
    LayerIndex faces = LayerIndex.of(S2Grid.DEFAULT, LayerKind.ZONES, zones, memory);
    ScopedAnswer inUse = points.answer(NEAREST, at(10, 50));
    ScopedAnswer unused = points.answer(NEAREST, at(-100, 0));

    for (int i = 0; i < 100; i++) {
      Position here = somewhere();
      assertThat(points.answer(NEAREST, here).features())
          .isEqualTo(BruteForce.answer(Space.EARTH, sites, NEAREST, here));
      assertThat(faces.answer(ZONES, here).features())
          .isEqualTo(BruteForce.answer(Space.EARTH, zones, ZONES, here));
      assertThat(points.answer(NEAREST, at(10, 50))).isSameAs(inUse);
      assertThat(memory.bytes()).isBetween(1L, 30_000L);
    }
    assertThat(points.answer(NEAREST, at(-100, 0))).isNotSameAs(unused);
  }

  @Test
  void theHeapGrowsByNoMoreThanTheBudget() {
    long budget = 8 << 20;
    ScopeMemory memory = new ScopeMemory(budget);
    List<Feature> sites = sites(20_000, this::somewhere);
    LayerIndex index = LayerIndex.of(S2Grid.DEFAULT, LayerKind.POINTS, sites, memory);
    long before = liveHeap();

    sites.forEach(site -> index.answer(NEAREST, site.position()).encoded(answer -> new byte[130]));

    assertThat(liveHeap() - before).isLessThan(budget * 11 / 10);
    assertThat(memory.bytes()).isGreaterThan(budget * 9 / 10);
    assertThat(index.features()).hasSameSizeAs(sites);
  }
}
