package io.scopecast.benchmarks;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.layer.LayerIndex;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** An insert into a full cache under the default policy, beside one into a full Caffeine cache. */
@State(org.openjdk.jmh.annotations.Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH calls setUp.
public class Eviction {
  /** So many more answers than entries that nearly every one is new to the cache. */
  private static final int ANSWERS = 1 << 17;

  private static final Query NEAREST = Query.nearest("sites");

  @Param({"1000", "10000"})
  public int entries;

  private List<ScopedAnswer> answers;
  private Consumer<ScopedAnswer> cache;
  private Cache<String, ScopedAnswer> caffeine;
  private int next;

  @org.openjdk.jmh.annotations.Setup
  public void setUp() {
    Random random = new Random(1);
    List<Feature> sites =
        IntStream.range(0, ANSWERS)
            .mapToObj(
                i ->
                    Feature.of(
                        "" + i, Position.ofLonLat(random.nextDouble(10), random.nextDouble(10))))
            .toList();
    LayerIndex index = LayerIndex.of(S2Grid.DEFAULT, LayerKind.POINTS, sites);
    answers = sites.stream().map(site -> index.answer(NEAREST, site.position())).toList();
    cache = io.scopecast.client.Internals.fullCache(NEAREST, answers.subList(0, entries));
    caffeine = Caffeine.newBuilder().maximumSize(entries).executor(Runnable::run).build();
    next = entries;
  }

  @Benchmark
  public void insert() {
    cache.accept(answers.get(next++ & (ANSWERS - 1)));
  }

  @Benchmark
  public void peer() {
    ScopedAnswer answer = answers.get(next++ & (ANSWERS - 1));
    caffeine.put(answer.features().get(0).id(), answer);
  }
}
