package io.scopecast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Position;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In virtual time, so what it counts is the same on every machine. */
@Tag("long")
class SweepTest {
  @ParameterizedTest
  @CsvSource({"0,false", "1,false", "0.02,true", "1,true"})
  void aClientThatOnlyAsksCostsAtMostATenthMoreThanPolling(double editsPerSecond, boolean near) {
    Random random = new Random(1);
    List<Feature> points =
        IntStream.range(0, 300)
            .mapToObj(
                i ->
                    Feature.of(
                        "" + i,
                        Position.ofLonLat(
                            10 + random.nextDouble(0.1), 60 + random.nextDouble(0.05))))
            .toList();

    List<Sweep.Point> swept =
        Sweep.sweep(
            points,
            new Sweep.Grid(List.of(1, 4, 30), List.of(5, 60), 200),
            new Sweep.Churn("test", editsPerSecond, near));

    assertThat(swept)
        .allSatisfy(point -> assertThat(point.rides().wrong).isZero())
        .allSatisfy(point -> assertThat(point.rides().share()).as("%s", point).isLessThan(1.1))
        .anyMatch(point -> point.rides().share() < 0.05);
  }
}
