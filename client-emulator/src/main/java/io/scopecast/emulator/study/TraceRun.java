package io.scopecast.emulator.study;

import io.scopecast.client.Scopecast;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.space.Position;
import io.scopecast.emulator.Trips;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.schedule.DownlinkSettings;
import io.scopecast.formats.Trace;
import io.scopecast.serverwire.WireSizes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** A run of {@link GeometricStudy} on real sites and recorded journeys, at their own pace. */
final class TraceRun {
  private final Settings settings;
  private final World world;
  private final Items items;
  private final SplittableRandom random;
  private long queries;
  private long hits;
  private int underWay;

  TraceRun(Settings settings, long seed) {
    if (!settings.has("sites")) {
      throw new IllegalArgumentException("--trace needs --sites");
    }
    this.settings = settings;
    this.world = new World(S2Grid.DEFAULT, World.RARELY, seed);
    this.items = new Items(GeometricStudy.items(settings), settings.number("theta", 0, 10), false);
    this.random = new SplittableRandom(seed);
  }

  Map<String, Double> run() {
    List<Position> sites = GeometricStudy.readSites(Path.of(settings.text("sites")));
    // The byte model gives every value its size, so the sites need no properties to select.
    world.replica.apply(new Edit.Import(Items.LAYER, LayerKind.POINTS, Items.features(sites, 0)));
    world.start(
        world.replica, World.cells(World.RARELY, DownlinkSettings.UNLIMITED), new WireSizes(), 0);
    Scopecast.Builder builder = GeometricStudy.client(settings, sites.size());
    for (Trace trace : Trace.readAll(Path.of(settings.text("trace")))) {
      underWay++;
      replay(world.client(builder), trace, 0, random.split());
    }
    world.runUntil(() -> underWay == 0);
    Map<String, Double> measures = new LinkedHashMap<>();
    measures.put("hit_ratio", (double) hits / queries);
    measures.put("queries", (double) queries);
    measures.put("requests", (double) (queries - hits));
    return measures;
  }

  private void replay(Scopecast client, Trace trace, int index, RandomGenerator asks) {
    Trips.Step step = Trips.stepOf(trace, index);
    client.moveTo(step.position(), step.velocity());
    world.whenAnswered(
        client.askAsync(items.pick(asks)),
        answer -> {
          queries++;
          hits += answer.fromCache() ? 1 : 0;
          if (index + 1 == trace.fixes().size()) {
            client.close();
            underWay--;
          } else {
            Duration gap =
                Duration.between(
                    trace.fixes().get(index).time(), trace.fixes().get(index + 1).time());
            world.after(
                Math.min(gap.toMillis() / 1e3, (double) Duration.ofDays(1).toSeconds()),
                () -> replay(client, trace, index + 1, asks));
          }
        });
  }
}
