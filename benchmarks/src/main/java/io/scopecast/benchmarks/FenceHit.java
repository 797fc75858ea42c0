package io.scopecast.benchmarks;

import io.scopecast.client.Answer;
import io.scopecast.client.ClientListener;
import io.scopecast.client.Geofence;
import io.scopecast.client.GeofenceWatch;
import io.scopecast.client.Scopecast;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Area;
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
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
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

/**
 * A fix under a geofence watch among 100,000 fences, beside a fix and a zone query that the cache
 * answers.
 */
@State(org.openjdk.jmh.annotations.Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH calls setUp.
public class FenceHit {
  private static final int FIXES = 1 << 12;
  private static final int FENCES = 100_000;
  private static final double METERS_APART = 500;
  private static final double ROUTE_RADIUS_METERS = 2_500;
  private static final double NOISE_METERS = 5;
  private static final String LAYER = "fences";
  private static final CellGrid GRID = S2Grid.DEFAULT;

  /** The route lies in this one cell, since a handoff is no cache hit. */
  private static final Position CENTER = GRID.center(GRID.cellAt(Position.ofLonLat(10, 50)));

  /** Each fence is some 200 m wide. A polygon has 12 corners. */
  @Param({"circles", "polygons"})
  public String shapes;

  /** On foot and in a car, at a fix a second. */
  @Param({"1.4", "14"})
  public double metersPerFix;

  private final Random random = new Random(1);
  private final AtomicLong requests = new AtomicLong();
  private final AtomicLong events = new AtomicLong();
  private Scopecast watching;
  private Scopecast asking;
  private GeofenceWatch watch;
  private Position[] route;
  private long requestsToFill;
  private int next;

  @org.openjdk.jmh.annotations.Setup
  public void setUp() {
    ThreadLoop loop = new ThreadLoop("benchmark");
    Replica replica =
        new Replica(
            GRID, new MemoryStore(random), new ThreadLoop("heartbeat"), Replica.Settings.DEFAULT);
    replica.apply(
        new Edit.Import(
            LAYER, LayerKind.ZONES, IntStream.range(0, FENCES).mapToObj(this::fence).toList()));
    CellDirectory cell =
        CellDirectory.of(
            new CellHost(GRID, replica, loop, CellSettings.DEFAULT, new WireSizes(), random));
    Scopecast.Builder builder =
        Scopecast.builder()
            .cacheBytes(1 << 30)
            .listener(
                new ClientListener() {
                  @Override
                  public void onRequest(Query query) {
                    requests.incrementAndGet();
                  }
                });
    watching =
        builder.simulate(Space.EARTH, cell, io.scopecast.client.Internals.deviceLoop(), random);
    asking =
        builder.simulate(Space.EARTH, cell, io.scopecast.client.Internals.deviceLoop(), random);
    watch =
        watching.watch(
            Geofence.of(LAYER).margin(20).dwell(Duration.ofSeconds(30)),
            event -> events.incrementAndGet());
    route = route();
    for (int i = 0; i <= 2 * FIXES; i++) {
      peer();
      next--;
      fix();
      watch.safeCircle().join();
    }
    requestsToFill = requests.get();
  }

  @org.openjdk.jmh.annotations.TearDown
  public void check() {
    // This fails if the listener fell behind, which ends the watch.
    watch.safeCircle().join();
    if (requests.get() > requestsToFill || events.get() == 0) {
      throw new IllegalStateException("the cache missed, or no fence was entered");
    }
  }

  /** The fix is judged, and its events are handed to the listener's thread, before this returns. */
  @Benchmark
  public void fix() {
    watching.moveTo(nextPosition());
    // No receiver gives millions of fixes a second, so the listener gets to catch up at each end of
    // the route.
    if ((next & (FIXES - 1)) == 0) {
      watch.safeCircle().join();
    }
  }

  @Benchmark
  public Answer peer() {
    asking.moveTo(nextPosition());
    return asking.zones(LAYER);
  }

  /** There and back, so that no step is a jump. */
  private Position nextPosition() {
    int step = next++ & (2 * FIXES - 1);
    return route[step < FIXES ? step : 2 * FIXES - 1 - step];
  }

  private Feature fence(int number) {
    Position middle = within(METERS_APART * Math.sqrt(FENCES / Math.PI));
    if (shapes.equals("circles")) {
      return Feature.of("" + number, middle).with("radius", Value.of(100));
    }
    List<Position> ring =
        IntStream.range(0, 12)
            .mapToObj(i -> Space.EARTH.move(middle, i * Math.PI / 6, random.nextDouble(80, 120)))
            .toList();
    return Feature.of("" + number, Area.of(List.of(List.of(ring))));
  }

  private Position[] route() {
    Position[] fixes = new Position[FIXES];
    Position here = CENTER;
    Position waypoint = within(ROUTE_RADIUS_METERS);
    for (int i = 0; i < FIXES; i++) {
      waypoint =
          Space.EARTH.distance(here, waypoint) < metersPerFix
              ? within(ROUTE_RADIUS_METERS)
              : waypoint;
      here = Space.EARTH.move(here, Space.EARTH.heading(here, waypoint), metersPerFix);
      fixes[i] =
          Space.EARTH.move(here, random.nextDouble(Math.PI), NOISE_METERS * random.nextGaussian());
    }
    return fixes;
  }

  private Position within(double meters) {
    return Space.EARTH.move(
        CENTER, random.nextDouble(2 * Math.PI), meters * Math.sqrt(random.nextDouble()));
  }
}
