package io.scopecast.emulator.study;

import static io.scopecast.core.Samples.anywhere;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.space.Position;
import io.scopecast.engine.grid.HexGrid;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The main orderings of each paper, on small seeded runs. */
@Tag("long")
class StudiesTest {
  private static List<Double> measure(
      Study study, String common, String measure, String... changes) {
    return Stream.of(changes)
        .parallel()
        .map(change -> study.run(study.defaults().with(common + " " + change), 7).get(measure))
        .toList();
  }

  private static void assertRising(List<Double> values) {
    assertThat(values).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void cellSchemesRankAsIn1999() {
    assertRising(
        measure(
            new CellsStudy(),
            "patch=16 seconds=30000 items=500",
            "throughput",
            "scheme=bvc",
            "scheme=nsi",
            "scheme=gbvc64",
            "scheme=isi"));
  }

  @Test
  void rangeCachesRankAsIn2000() {
    Study study = new RangesStudy();
    assertRising(
        measure(
            study,
            "size=200 overlap=0.2 trip=one-way",
            "response_ms",
            "",
            "caching=page",
            "caching=page indexed=0"));
    List<Double> loop =
        measure(
            study,
            "size=200 trip=square x-scope=100 y-scope=60 queries=100",
            "hit_ratio",
            "policy=lru",
            "policy=far");
    assertThat(loop.get(0)).isZero();
    assertThat(loop.get(1)).isGreaterThan(0.3);
  }

  @Test
  void encodingsAndPoliciesRankAsIn2002AndTheDefaultBeatsThem() {
    assertRising(
        measure(
            new GeometricStudy(),
            "items=50 query-interval=500 queries=6000",
            "hit_ratio",
            "scope=ac",
            "scope=pe",
            "policy=pa",
            "scope=shared policy=auto"));
  }

  @Test
  void cachesAndSchedulersRankAsIn2004() {
    Study study = new RoamingStudy();
    assertRising(
        measure(
            study,
            "grid=1 clients=40 queries=150",
            "hit_ratio",
            "scope=point",
            "policy=lru",
            "policy=area",
            "scope=shared policy=auto"));
    assertRising(
        measure(
            study,
            "clients=50 downlink=781 urg-req=5 queries=15",
            "recross_per_1000",
            "scheduler=priority",
            "scheduler=naive"));
  }

  @Test
  void aBadSettingIsNamed() {
    Study study = new RoamingStudy();
    assertThatThrownBy(() -> study.run(study.defaults().with("scheduler=fifo"), 1))
        .hasMessageContaining("--scheduler must be one of naive");
    assertThatThrownBy(() -> study.run(study.defaults().with("grid=0"), 1))
        .hasMessageContaining("--grid must be a number from 1 to 10");
  }

  @Test
  void hexagonsFindTheirOwnCentresAndGroupInBlocks() {
    HexGrid grid = new HexGrid(16);
    Random random = new Random(1);
    for (int i = 0; i < 2_000; i++) {
      Position position = anywhere(grid.space(), random);
      int closest =
          IntStream.range(0, 256)
              .boxed()
              .min(Comparator.comparing(cell -> grid.space().distance(position, grid.center(cell))))
              .orElseThrow();
      assertThat(grid.cellAt(position)).isEqualTo(closest);
    }
    assertThat(
            Stream.of(grid.number(7, 7), grid.number(8, 7), grid.number(0, 8))
                .map(cell -> grid.locate(cell).group()))
        .containsExactly(0, 1, 2);
  }
}
