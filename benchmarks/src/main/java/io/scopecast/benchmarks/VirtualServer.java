package io.scopecast.benchmarks;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.serverwire.WireSizes;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** The shipping replica and cell host in virtual time, with one layer of points. */
final class VirtualServer {
  static final String LAYER = "points";

  final VirtualLoop loop = new VirtualLoop();
  final Random random = new Random(1);
  final Replica replica;
  final CellApi cell;

  VirtualServer(List<Feature> points) {
    CellGrid grid = S2Grid.DEFAULT;
    replica = new Replica(grid, new MemoryStore(random), loop, Replica.Settings.DEFAULT);
    replica.apply(new Edit.Import(LAYER, LayerKind.POINTS, points));
    cell = new CellHost(grid, replica, loop, CellSettings.DEFAULT, new WireSizes(), random);
    loop.advance(Duration.ofSeconds(1));
  }

  /** Commits edits at a steady rate from now on. */
  void keepEditing(double perSecond, Supplier<Edit> edits) {
    loop.schedule(
        (long) (1e9 / perSecond),
        () -> {
          replica.apply(edits.get());
          keepEditing(perSecond, edits);
        });
  }
}
