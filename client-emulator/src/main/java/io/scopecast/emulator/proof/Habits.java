package io.scopecast.emulator.proof;

import io.scopecast.core.query.Query;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * How one client of a run is used, which decides whether it checks, subscribes, or changes between
 * the two.
 *
 * @param broadcast whether it hears of every change, as a client of the first release does
 * @param queries a client with few has a narrow interest, which many edits miss
 * @param stride how far it mostly moves at a step, in metres
 * @param watched null if it has no watch
 * @param hasFence whether it watches the zones as a geofence
 * @param prefetches whether it now and then prefetches its queries around itself
 */
record Habits(
    boolean broadcast,
    Duration bound,
    boolean isEverStrict,
    List<Query> queries,
    double stride,
    @Nullable Query watched,
    boolean hasFence,
    boolean prefetches) {
  private static final List<Query> QUERIES =
      List.of(
          Query.nearest(Writes.SITES),
          Query.nearest(Writes.SITES).select("n"),
          Query.nearest(Writes.SITES).where("n>50").select("m"),
          Query.nearest(Writes.SITES).count(2).where("n>30"),
          Query.within(Writes.SITES, 9_000).where("n>50").select(),
          Query.within(Writes.SITES, 3_000).select("m"),
          Query.withinBox(Writes.SITES, 16_000, 12_000).where("n>20 or m=1"),
          Query.nearest(Writes.SITES).count(2).maxDistance(6_000),
          Query.nearest(Writes.ZONES).count(2),
          Query.nearest(Writes.ZONES).where("m=1").maxDistance(3_000).select(),
          Query.zones(Writes.ZONES),
          Query.value(Writes.VALUE_LAYERS.get(0)),
          Query.value(Writes.VALUE_LAYERS.get(1)));

  static Habits any(Scenario scenario, RandomGenerator random) {
    Writes shapes = new Writes(scenario, random);
    List<Query> all = new ArrayList<>(QUERIES);
    all.add(
        random.nextBoolean()
            ? Query.inside(Writes.SITES, shapes.square()).where("n>30")
            : Query.along(Writes.SITES, shapes.route(), 4_000));
    boolean narrow = random.nextBoolean();
    return new Habits(
        random.nextInt(4) == 0,
        Duration.ofSeconds(random.nextBoolean() ? 2 : 6),
        random.nextInt(3) == 0,
        narrow ? List.of(any(all, random), any(all, random)) : all,
        narrow && random.nextBoolean() ? 200 : 2_500,
        random.nextInt(3) == 0 ? any(all, random) : null,
        random.nextInt(5) == 0,
        random.nextInt(5) == 0);
  }

  boolean watchesAnything() {
    return watched != null || hasFence;
  }

  static <T> T any(List<T> choices, RandomGenerator random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
