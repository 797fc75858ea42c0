package io.scopecast.client.internal.cache;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.cache.CacheCosts;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.query.Query;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Answers that were true at some earlier revision, and may or may not be now. None is given to the
 * application. When one is wanted again, a check names it, and a few bytes can then bring it back.
 */
final class OutdatedEntries {
  /**
   * One such answer.
   *
   * @param altered whether a reported change may have altered it; otherwise nothing was heard of it
   */
  record Outdated(ScopedEntry entry, boolean altered) {}

  private final CacheCosts costs;
  private final Map<Query, EntryIndex> indexes = new HashMap<>();
  private final Map<ScopedEntry, Outdated> oldestFirst = new LinkedHashMap<>();
  private long bytes;

  OutdatedEntries(CacheCosts costs) {
    this.costs = costs;
  }

  long bytes() {
    return bytes;
  }

  void add(ScopedEntry entry, boolean altered) {
    indexes.computeIfAbsent(entry.query(), query -> new EntryIndex()).add(entry);
    oldestFirst.put(entry, new Outdated(entry, altered));
    bytes += sizeOf(entry);
  }

  @Nullable Outdated find(Query query, ClientPosition where) {
    EntryIndex index = indexes.get(query);
    ScopedEntry entry = index == null ? null : index.holding(where);
    return entry == null ? null : oldestFirst.get(entry);
  }

  /** Drops the answers to a query at a place, for which there is a newer one. */
  void supersede(Query query, ClientPosition where) {
    for (Outdated old = find(query, where); old != null; old = find(query, where)) {
      remove(old.entry());
    }
  }

  /** Returns false if there was none. */
  boolean dropOldest() {
    if (oldestFirst.isEmpty()) {
      return false;
    }
    remove(oldestFirst.keySet().iterator().next());
    return true;
  }

  private void remove(ScopedEntry entry) {
    EntryIndex index = requireNonNull(indexes.get(entry.query()));
    index.remove(entry);
    if (index.isEmpty()) {
      indexes.remove(entry.query());
    }
    oldestFirst.remove(entry);
    bytes -= sizeOf(entry);
  }

  private long sizeOf(ScopedEntry entry) {
    CellScope cells = entry.answer.cells();
    return costs.ofAnswer(entry.features())
        + costs.ofScope(entry.answer.scope())
        + costs.ofBorders(entry.answer.borders())
        + (cells == null ? 0 : costs.ofCells(cells));
  }
}
