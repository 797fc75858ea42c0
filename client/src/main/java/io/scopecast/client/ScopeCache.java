package io.scopecast.client;

import io.scopecast.core.index.Bounds;
import io.scopecast.core.index.BoxTree;
import io.scopecast.core.query.Query;
import io.scopecast.core.report.ChangedPlaces;
import io.scopecast.core.scope.CellScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Answers by query and place, within a byte budget. The least recently used go first. */
final class ScopeCache {
  private static final int MAX_GHOSTS = 8;

  /** A removed answer's place, kept a little longer to explain the miss that may follow. */
  private record Ghost(Query query, Scope scope, MissCause cause) {}

  private final Space space;
  private final long maxBytes;
  private final Map<Query, BoxTree<CacheEntry>> byQuery = new HashMap<>();
  private final Set<CacheEntry> byRecency = new LinkedHashSet<>();
  private final Deque<Ghost> ghosts = new ArrayDeque<>();
  private long bytes;

  ScopeCache(Space space, long maxBytes) {
    this.space = space;
    this.maxBytes = maxBytes;
  }

  long bytes() {
    return bytes;
  }

  @Nullable CacheEntry find(Query query, Whereabouts where) {
    BoxTree<CacheEntry> entries = byQuery.get(query);
    return entries == null
        ? null
        : entries.find(Bounds.of(Box.at(where.position())), entry -> entry.holds(where));
  }

  boolean hasAnswersTo(Query query) {
    return byQuery.containsKey(query);
  }

  /** Whether some cached value can be validated only by a cell's scope numbers. */
  boolean needsScopeNumbers() {
    return byRecency.stream().anyMatch(entry -> entry.answer.cells() instanceof CellScope.Numbered);
  }

  void touch(CacheEntry entry) {
    if (byRecency.remove(entry)) {
      byRecency.add(entry);
    }
  }

  MissCause explainMiss(Query query, Whereabouts where) {
    if (find(query, where) != null) {
      return MissCause.STALE;
    }
    for (Ghost ghost : ghosts) {
      if (ghost.query().equals(query) && ghost.scope().contains(where.position())) {
        return ghost.cause();
      }
    }
    return hasAnswersTo(query) ? MissCause.OUT_OF_SCOPE : MissCause.COLD;
  }

  /** Adds the answer that was given at a position, in place of any other there. */
  void put(CacheEntry entry, Whereabouts where) {
    if (entry.bytes > maxBytes) {
      return;
    }
    CacheEntry superseded = find(entry.query, where);
    if (superseded != null) {
      remove(superseded, MissCause.OUT_OF_SCOPE);
    }
    while (bytes + entry.bytes > maxBytes) {
      remove(byRecency.iterator().next(), MissCause.EVICTED);
    }
    reindex(entry.query, List.of(), List.of(entry));
    byRecency.add(entry);
    bytes += entry.bytes;
  }

  /** Drops what the changes may have altered, and returns how many answers that was. */
  int invalidate(ChangedPlaces changed) {
    Map<Integer, List<Box>> byLayer = new HashMap<>();
    List<CacheEntry> altered =
        byRecency.stream()
            .filter(e -> e.mayBeAlteredBy(space, byLayer.computeIfAbsent(e.layerId, changed::in)))
            .toList();
    altered.forEach(entry -> remove(entry, MissCause.INVALIDATED));
    return altered.size();
  }

  void clear() {
    List.copyOf(byRecency).forEach(entry -> remove(entry, MissCause.INVALIDATED));
  }

  private void remove(CacheEntry entry, MissCause cause) {
    reindex(entry.query, List.of(entry), List.of());
    byRecency.remove(entry);
    bytes -= entry.bytes;
    ghosts.addFirst(new Ghost(entry.query, entry.answer.scope(), cause));
    if (ghosts.size() > MAX_GHOSTS) {
      ghosts.removeLast();
    }
  }

  private void reindex(Query query, List<CacheEntry> removed, List<CacheEntry> added) {
    BoxTree<CacheEntry> entries =
        byQuery.getOrDefault(query, BoxTree.of(List.of())).edited(removed, added);
    if (entries.size() == 0) {
      byQuery.remove(query);
    } else {
      byQuery.put(query, entries);
    }
  }
}
