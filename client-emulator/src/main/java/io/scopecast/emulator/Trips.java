package io.scopecast.emulator;

import io.scopecast.core.internal.geometry.Velocities;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import io.scopecast.formats.Trace;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;

/** The fixes that emulated clients go through. */
public final class Trips {
  private static final double METERS_PER_SECOND = 25;
  private static final double METERS_PER_FIX = 10 * METERS_PER_SECOND;
  private static final double MIN_RANGE_METERS = 2_000;

  /** How far a drive goes from its home, unless it is fitted to a layer. */
  public static final double RANGE_METERS = 30_000;

  /** A position, and the velocity that led to it, in the trip's own time. */
  public record Step(Position position, Velocity velocity) {}

  /** Where generated trips go: each stays within {@code rangeMeters} of one of the homes. */
  public record Region(List<Position> homes, double rangeMeters) {}

  private Trips() {}

  public static List<Iterator<Step>> recorded(List<Trace> traces) {
    return traces.stream()
        .map(
            trace ->
                IntStream.range(0, trace.fixes().size()).mapToObj(i -> stepOf(trace, i)).iterator())
        .toList();
  }

  /** Endless drives, each between random waypoints around one of the region's homes. */
  public static List<Iterator<Step>> generated(int count, Region region, long seed) {
    return drives(count, region, METERS_PER_SECOND, METERS_PER_FIX, seed);
  }

  /** Such drives as traces of so many fixes, at a speed and with a time between fixes. */
  public static List<Trace> traces(
      int count, Region region, double metersPerSecond, Duration interval, int fixes, long seed) {
    double metersPerFix = metersPerSecond * (double) interval.toMillis() / 1e3;
    return drives(count, region, metersPerSecond, metersPerFix, seed).stream()
        .map(
            drive ->
                new Trace(
                    "",
                    IntStream.range(0, fixes)
                        .mapToObj(
                            i ->
                                new Fix(
                                    drive.next().position(),
                                    Instant.EPOCH.plus(interval.multipliedBy(i))))
                        .toList()))
        .toList();
  }

  private static List<Iterator<Step>> drives(
      int count, Region region, double metersPerSecond, double metersPerFix, long seed) {
    List<Position> homes = region.homes();
    SplittableRandom seeds = new SplittableRandom(seed);
    return Stream.<Iterator<Step>>generate(
            () ->
                new Drive(
                    homes.get(seeds.nextInt(homes.size())),
                    region.rangeMeters(),
                    metersPerSecond,
                    metersPerFix,
                    seeds.split()))
        .limit(count)
        .toList();
  }

  /** It uses the fix before and none after, as a device would. */
  public static Step stepOf(Trace trace, int index) {
    Fix from = trace.fixes().get(Math.max(0, index - 1));
    Fix to = trace.fixes().get(index);
    long nanos = Duration.between(from.time(), to.time()).toMillis() * 1_000_000;
    return new Step(
        to.position(),
        nanos == 0
            ? Velocity.NONE
            : Velocities.between(Space.EARTH, from.position(), to.position(), nanos));
  }

  /** A range that suits features in these boxes: half the diagonal of them all, within limits. */
  public static double rangeMetersOver(List<Box> boxes) {
    Envelope extent = new Envelope();
    boxes.stream()
        .flatMap(box -> box.unwrapped().stream())
        .forEach(box -> extent.expandToInclude(box.envelope()));
    if (extent.isNull()) {
      return RANGE_METERS;
    }
    // By way of the centre, since the corners of a box around the Earth may be neighbours.
    Box all = Box.of(extent);
    double diagonal =
        Space.EARTH.distance(new Position(all.west(), all.south()), all.center())
            + Space.EARTH.distance(all.center(), new Position(all.east(), all.north()));
    return Math.max(MIN_RANGE_METERS, Math.min(RANGE_METERS, diagonal / 2));
  }

  /** A random place that a drive around {@code home} might pass. */
  static Position around(Position home, double rangeMeters, RandomGenerator random) {
    return Space.EARTH.move(home, random.nextDouble(2 * Math.PI), random.nextDouble(rangeMeters));
  }

  private static final class Drive implements Iterator<Step> {
    private final Position home;
    private final double rangeMeters;
    private final double metersPerSecond;
    private final double metersPerFix;
    private final RandomGenerator random;
    private Position here;
    private Position waypoint;

    Drive(
        Position home,
        double rangeMeters,
        double metersPerSecond,
        double metersPerFix,
        RandomGenerator random) {
      this.metersPerSecond = metersPerSecond;
      this.metersPerFix = metersPerFix;
      this.home = home;
      this.rangeMeters = rangeMeters;
      this.random = random;
      this.here = around(home, rangeMeters, random);
      this.waypoint = here;
    }

    @Override
    public boolean hasNext() {
      return true;
    }

    @Override
    public Step next() {
      if (Space.EARTH.distance(here, waypoint) < metersPerFix) {
        waypoint = around(home, rangeMeters, random);
      }
      double heading = Space.EARTH.heading(here, waypoint);
      here = Space.EARTH.move(here, heading, metersPerFix);
      return new Step(here, Velocity.toward(heading, metersPerSecond));
    }
  }
}
