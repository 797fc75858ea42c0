package io.scopecast.engine.cell;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.protocol.DataApi;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Fetches cells' scope numbers from the data server, and keeps them until they change. On the loop.
 */
final class Locator {
  private static final int MAX_CELLS = 50_000;

  private record Lookup(Cancellable call, long startedAt) {}

  private final CellGrid grid;
  private final DataApi dataServer;
  private final EventLoop loop;
  private final long patienceNanos;
  private final IntConsumer onLocated;
  private final Map<Integer, LocationReport> located = new LinkedHashMap<>();
  private final Map<Integer, Lookup> lookups = new HashMap<>();
  private @Nullable KnownLog known;
  private @Nullable ScopecastException lastFailure;

  Locator(
      CellGrid grid,
      DataApi dataServer,
      EventLoop loop,
      long patienceNanos,
      IntConsumer onLocated) {
    this.grid = grid;
    this.dataServer = dataServer;
    this.loop = loop;
    this.patienceNanos = patienceNanos;
    this.onLocated = onLocated;
  }

  void onLog(KnownLog next) {
    if (known == null
        || known.numberedAt() != next.numberedAt()
        || known.log().lineage().epoch() != next.log().lineage().epoch()) {
      located.clear();
      lookups.values().forEach(lookup -> lookup.call().cancel());
      lookups.clear();
    }
    known = next;
  }

  /** The cell's report with its scope numbers; or null, while they are being fetched. */
  @Nullable LocationReport find(int cell) {
    KnownLog now = requireNonNull(known);
    if (now.numberedAt() == 0) {
      return grid.locate(cell);
    }
    LocationReport location = located.get(cell);
    Lookup lookup = lookups.get(cell);
    // A lookup that failed stays on record, so that it is not repeated any sooner.
    if (location == null
        && (lookup == null || loop.nanoTime() - lookup.startedAt() > patienceNanos / 4)) {
      fetch(cell, now);
    }
    return location;
  }

  /** Why the last lookup failed, unless one has succeeded since. */
  @Nullable ScopecastException lastFailure() {
    return lastFailure;
  }

  private void fetch(int cell, KnownLog asOf) {
    if (lookups.size() >= MAX_CELLS) {
      lookups.clear();
    }
    Cancellable call =
        dataServer.locate(
            grid.tag(),
            cell,
            asOf.log().version(),
            Sink.of(
                location -> loop.execute(() -> store(asOf, location)),
                failure -> loop.execute(() -> lastFailure = failure)));
    lookups.put(cell, new Lookup(call, loop.nanoTime()));
  }

  private void store(KnownLog asOf, LocationReport location) {
    KnownLog now = requireNonNull(known);
    if (asOf.numberedAt() != now.numberedAt()
        || asOf.log().lineage().epoch() != now.log().lineage().epoch()) {
      return;
    }
    lastFailure = null;
    lookups.remove(location.cell());
    located.putIfAbsent(location.cell(), location);
    if (located.size() > MAX_CELLS) {
      located.remove(located.keySet().iterator().next());
    }
    onLocated.accept(location.cell());
  }
}
