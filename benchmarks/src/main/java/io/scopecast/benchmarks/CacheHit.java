package io.scopecast.benchmarks;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.scopecast.client.Answer;
import io.scopecast.client.Scopecast;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.serverwire.WireSizes;
import io.scopecast.wire.ThreadLoop;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * A fix and a query that the cache answers, with the real clocks and locks, beside a Caffeine hit.
 */
@State(org.openjdk.jmh.annotations.Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH calls setUp.
public class CacheHit {
  private static final int FIXES = 1 << 16;
  private static final int FIXES_PER_SCOPE = 16;
  private static final double METERS_PER_SCOPE = 50;
  private static final String LAYER = "sites";
  private static final CellGrid GRID = S2Grid.DEFAULT;

  /** All sites lie in this one cell, since a handoff is no cache hit. */
  private static final Position CENTER = GRID.center(GRID.cellAt(Position.ofLonLat(10, 10)));

  @Param({"1000", "10000"})
  public int entries;

  private final Random random = new Random(1);
  private final ThreadLoop loop = new ThreadLoop("benchmark");
  private Scopecast client;
  private Cache<String, Feature> caffeine;
  private Position[] route;
  private Position[] scattered;
  private String[] keys;
  private int next;

  @org.openjdk.jmh.annotations.Setup
  public void setUp() {
    List<Feature> sites =
        IntStream.range(0, entries).mapToObj(i -> Feature.of("" + i, anywhere())).toList();
    Replica replica = new Replica(GRID, new MemoryStore(random), loop, Replica.Settings.DEFAULT);
    replica.apply(new Edit.Import(LAYER, LayerKind.POINTS, sites));
    CellHost cell =
        new CellHost(GRID, replica, loop, CellSettings.DEFAULT, new WireSizes(), random);
    client =
        Scopecast.builder()
            .cacheBytes(1 << 30)
            .simulate(
                Space.EARTH,
                CellDirectory.of(cell),
                io.scopecast.client.Internals.deviceLoop(),
                random);
    caffeine = Caffeine.newBuilder().maximumSize(2L * entries).build();
    for (Feature site : sites) {
      caffeine.put(site.id(), site);
      answerAt(site.position());
    }
    route = route();
    scattered = Stream.generate(this::anywhere).limit(FIXES).toArray(Position[]::new);
    Stream.of(scattered).forEach(this::answerAt);
    keys = Stream.of(route).map(fix -> answerAt(fix).features().get(0).id()).toArray(String[]::new);
  }

  /** A client on a route, which stays in each scope for about as many fixes as a train does. */
  @Benchmark
  public Answer driving() {
    return hitAt(route[next++ & (FIXES - 1)]);
  }

  /** The worst case: every fix is in another scope. */
  @Benchmark
  public Answer jumping() {
    return hitAt(scattered[next++ & (FIXES - 1)]);
  }

  /** Caffeine is handed the key of the answer at each fix of the route. */
  @Benchmark
  public @Nullable Feature peer() {
    return caffeine.getIfPresent(keys[next++ & (FIXES - 1)]);
  }

  private Answer hitAt(Position position) {
    Answer answer = answerAt(position);
    if (!answer.fromCache()) {
      throw new IllegalStateException("a miss at " + position);
    }
    return answer;
  }

  private Answer answerAt(Position position) {
    client.moveTo(position);
    return client.nearest(LAYER);
  }

  private Position[] route() {
    Position[] fixes = new Position[FIXES];
    Position here = CENTER;
    Position waypoint = anywhere();
    for (int i = 0; i < FIXES; i++) {
      waypoint = Space.EARTH.distance(here, waypoint) < METERS_PER_SCOPE ? anywhere() : waypoint;
      here =
          Space.EARTH.move(
              here, Space.EARTH.heading(here, waypoint), METERS_PER_SCOPE / FIXES_PER_SCOPE);
      fixes[i] = here;
    }
    return fixes;
  }

  private Position anywhere() {
    double radius = METERS_PER_SCOPE * Math.sqrt(entries / Math.PI * random.nextDouble());
    return Space.EARTH.move(CENTER, random.nextDouble(2 * Math.PI), radius);
  }
}
