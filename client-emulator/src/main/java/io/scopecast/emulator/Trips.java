package io.scopecast.emulator;

import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.formats.Trace;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The positions that emulated clients go through, one for each fix. */
public final class Trips {
  /** Ten seconds of driving at 90 km/h. */
  private static final double METERS_PER_FIX = 250;

  private static final double RANGE_METERS = 30_000;

  private Trips() {}

  public static List<Iterator<Position>> recorded(List<Trace> traces) {
    return traces.stream()
        .map(trace -> trace.fixes().stream().map(Trace.Fix::position).iterator())
        .toList();
  }

  /** Endless drives, each between random waypoints around one of the homes. */
  public static List<Iterator<Position>> generated(int count, List<Position> homes, long seed) {
    SplittableRandom seeds = new SplittableRandom(seed);
    return Stream.<Iterator<Position>>generate(
            () -> new Drive(homes.get(seeds.nextInt(homes.size())), seeds.split()))
        .limit(count)
        .toList();
  }

  /** A random place that a drive around {@code home} might pass. */
  static Position around(Position home, RandomGenerator random) {
    return Space.EARTH.move(home, random.nextDouble(2 * Math.PI), random.nextDouble(RANGE_METERS));
  }

  private static final class Drive implements Iterator<Position> {
    private final Position home;
    private final RandomGenerator random;
    private Position here;
    private Position waypoint;

    Drive(Position home, RandomGenerator random) {
      this.home = home;
      this.random = random;
      this.here = around(home, random);
      this.waypoint = here;
    }

    @Override
    public boolean hasNext() {
      return true;
    }

    @Override
    public Position next() {
      if (Space.EARTH.distance(here, waypoint) < METERS_PER_FIX) {
        waypoint = around(home, random);
      }
      here = Space.EARTH.move(here, Space.EARTH.heading(here, waypoint), METERS_PER_FIX);
      return here;
    }
  }
}
