package io.scopecast.client.internal.cache;

import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The entries for one query, found by place. A few are scanned, and more are indexed. */
final class EntryIndex {
  private static final int MAX_SCANNED = 12;

  private final List<CacheEntry> few = new ArrayList<>(1);
  private @Nullable BoxTree<CacheEntry> many;

  /** A moving client mostly stays in the scope that it was in. */
  private @Nullable ScopedEntry lastFound;

  boolean isEmpty() {
    return many == null ? few.isEmpty() : many.size() == 0;
  }

  void add(CacheEntry entry) {
    if (many != null) {
      many = many.edited(List.of(), List.of(entry));
      return;
    }
    few.add(entry);
    if (few.size() > MAX_SCANNED) {
      many = BoxTree.of(few);
      few.clear();
    }
  }

  void remove(CacheEntry entry) {
    lastFound = entry.equals(lastFound) ? null : lastFound;
    if (many == null) {
      few.remove(entry);
    } else {
      many = many.edited(List.of(entry), List.of());
    }
  }

  @Nullable ScopedEntry holding(ClientPosition where) {
    if (lastFound == null || !lastFound.holds(where)) {
      Position at = where.position();
      Predicate<CacheEntry> holds = entry -> ((ScopedEntry) entry).holds(where);
      CacheEntry found =
          many == null
              ? find(Box.at(at), holds)
              : many.findAt(new Vector(at.x(), at.y(), 0), holds);
      if (found == null) {
        return null;
      }
      lastFound = (ScopedEntry) found;
    }
    return lastFound;
  }

  /** The first entry that passes the test, among at least those that meet the box. */
  @Nullable CacheEntry find(Box box, Predicate<CacheEntry> test) {
    if (many != null) {
      return many.find(Bounds.of(box), test);
    }
    for (CacheEntry entry : few) {
      if (test.test(entry)) {
        return entry;
      }
    }
    return null;
  }
}
