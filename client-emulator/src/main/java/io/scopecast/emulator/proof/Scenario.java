package io.scopecast.emulator.proof;

import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.cell.Sharding;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.report.ReportScheme;
import io.scopecast.engine.schedule.DownlinkSettings;
import io.scopecast.engine.schedule.Scheduler;
import java.time.Duration;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The configuration of one run. Consecutive seeds go through every combination of schemes.
 *
 * @param firstRelease whether the first cell service knows no more of the protocol than release
 *     0.1.0
 */
record Scenario(
    ReportScheme reports,
    LocationScheme locationScheme,
    Scheduler scheduler,
    Position center,
    CellGrid grid,
    boolean sharded,
    boolean firstRelease,
    CellSettings cells) {
  static final List<String> ADDRESSES = List.of("cell-0", "cell-1");

  /** All takes place this close to the centre. */
  static final double RADIUS_METERS = 20_000;

  static Scenario of(long seed, RandomGenerator random) {
    ReportScheme reports = pick(ReportScheme.values(), seed);
    long rest = Math.floorDiv(seed, ReportScheme.values().length);
    LocationScheme locationScheme = pick(LocationScheme.values(), rest);
    Scheduler scheduler =
        pick(Scheduler.values(), Math.floorDiv(rest, LocationScheme.values().length));
    // Groups of cells meet at longitudes 0 and 180, so these centres also cross groups and shards.
    Position center =
        Position.ofLonLat(List.of(0, 180, 37).get(random.nextInt(3)), random.nextDouble(-80, 80));
    CellSettings cells =
        new CellSettings(
            reports,
            Duration.ofMillis(random.nextBoolean() ? 1_000 : 500),
            List.of(0, 60, 2_048, 2_048).get(random.nextInt(4)),
            List.of(2, 8, 1_000).get(random.nextInt(3)),
            new DownlinkSettings(
                List.of(0, 0, 2_000, 20_000).get(random.nextInt(4)),
                16,
                scheduler,
                0.7,
                Duration.ofSeconds(2)),
            Sharding.NONE,
            0);
    return new Scenario(
        reports,
        locationScheme,
        scheduler,
        center,
        new S2Grid(10),
        random.nextBoolean(),
        random.nextInt(8) == 0,
        cells);
  }

  Position somewhere(RandomGenerator random) {
    return Space.EARTH.move(
        center, random.nextDouble(2 * Math.PI), RADIUS_METERS * Math.sqrt(random.nextDouble()));
  }

  CellSettings settingsOf(int shard) {
    return new CellSettings(
        reports,
        cells.reportInterval(),
        cells.reportBytes(),
        cells.retainedRevisions(),
        cells.downlink(),
        sharded ? new Sharding(ADDRESSES, shard) : Sharding.NONE,
        firstRelease && shard == 0 ? 0 : 1 << 20);
  }

  private static <T> T pick(T[] values, long number) {
    return values[Math.floorMod(number, values.length)];
  }
}
