package io.scopecast.benchmarks;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Position;
import io.scopecast.emulator.study.TrapezoidalMap;
import io.scopecast.engine.grid.SquareGrid;
import io.scopecast.engine.layer.LayerIndex;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The default index, with its scopes already worked out, beside the 2004 paper's trapezoidal map.
 */
@State(org.openjdk.jmh.annotations.Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH calls setUp.
public class PointLocation {
  private static final int SIDE = 3_000;
  private static final int POSITIONS = 1 << 14;
  private static final Query NEAREST = Query.nearest("sites");

  @Param({"180", "10000"})
  public int sites;

  private LayerIndex index;
  private TrapezoidalMap map;
  private List<Position> positions;
  private int next;

  @Setup
  public void setUp() {
    Random random = new Random(1);
    Supplier<Position> anywhere =
        () -> new Position(random.nextDouble(SIDE), random.nextDouble(SIDE));
    List<Feature> features =
        IntStream.range(0, sites).mapToObj(i -> Feature.of("" + i, anywhere.get())).toList();
    index = LayerIndex.of(new SquareGrid(1, 1, SIDE, 1), LayerKind.POINTS, features);
    map =
        new TrapezoidalMap(
            features.stream()
                .map(
                    site ->
                        ((PolygonScope) index.answer(NEAREST, site.position()).scope()).polygon())
                .toList(),
            random);
    positions = Stream.generate(anywhere).limit(POSITIONS).toList();
  }

  @Benchmark
  public ScopedAnswer defaultIndex() {
    return index.answer(NEAREST, positions.get(next++ & (POSITIONS - 1)));
  }

  @Benchmark
  public int peer() {
    return map.locate(positions.get(next++ & (POSITIONS - 1)));
  }
}
