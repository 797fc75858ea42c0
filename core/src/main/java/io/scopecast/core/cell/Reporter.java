package io.scopecast.core.cell;

import io.scopecast.core.log.ChangeLog;
import io.scopecast.core.log.Tile;
import io.scopecast.core.report.ChangeList;
import io.scopecast.core.report.Invalidation;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.function.LongFunction;

/** Decides what a report says. It has no state, so any thread may use it. */
final class Reporter {
  /** Changes within a tile of this level around a cell, some 10 km on the Earth, blur last. */
  private static final int FOCUS_LEVEL = 12;

  private final Space space;
  private final CellSettings settings;

  Reporter(Space space, CellSettings settings) {
    this.space = space;
    this.settings = settings;
  }

  /** The tile around which a report for that position is the most exact. */
  long focus(Position position) {
    return Tile.ancestor(Tile.at(space, position), FOCUS_LEVEL);
  }

  /** Takes a cache from revision {@code since} to {@code revision}, or tells it to start anew. */
  Invalidation between(ChangeLog log, long since, long revision, long focus) {
    return since < log.floor()
        ? new Invalidation.Reset(revision)
        : ChangeList.of(log, since, revision).within(settings.reportBytes(), focus);
  }

  /** The periodic report for each focus. Where it fits the budget, all share one instance. */
  LongFunction<Invalidation> periodic(ChangeLog log, long previous) {
    if (previous < log.floor()) {
      Invalidation reset = new Invalidation.Reset(log.head());
      return focus -> reset;
    }
    ChangeList all = ChangeList.of(log, previous, log.head());
    return focus -> all.within(settings.reportBytes(), focus);
  }
}
