package io.scopecast.client.internal.cache;

import io.scopecast.core.internal.cell.Cell;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.space.Position;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last few cells that a client has been welcomed to, with their location reports. One that
 * jitters around a corner can validate its values in each without handing off again.
 */
public final class KnownCells {
  private static final int MAX_CELLS = 4;

  /** A cell and its location report. */
  public record Known(Cell cell, LocationReport location) {}

  private final Deque<Known> newestFirst = new ArrayDeque<>(MAX_CELLS);

  public void add(Cell cell, LocationReport location) {
    newestFirst.removeIf(known -> known.cell().id() == cell.id());
    if (newestFirst.size() == MAX_CELLS) {
      newestFirst.removeLast();
    }
    newestFirst.addFirst(new Known(cell, location));
  }

  /** The cell that surely holds the position, if it is among these. */
  public @Nullable Known at(Position position) {
    for (Known known : newestFirst) {
      if (known.cell().boundary().contains(position)) {
        return known;
      }
    }
    return null;
  }

  public List<Known> oldestFirst() {
    List<Known> cells = new ArrayList<>(newestFirst);
    Collections.reverse(cells);
    return cells;
  }

  public void clear() {
    newestFirst.clear();
  }
}
