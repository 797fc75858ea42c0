package io.scopecast.client.internal.cache;

import static java.util.stream.Collectors.toUnmodifiableList;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All of a cache's entries: in the order of their use, and in an array to sample from. */
final class Entries {
  private final List<CacheEntry> slots = new ArrayList<>();
  private @Nullable CacheEntry oldest;
  private @Nullable CacheEntry newest;
  private long uses;

  /** In no particular order. Do not modify it. */
  List<CacheEntry> all() {
    return slots;
  }

  List<CacheEntry> oldestFirst() {
    return Stream.iterate(oldest, Objects::nonNull, entry -> entry.newer)
        .collect(toUnmodifiableList());
  }

  @Nullable CacheEntry oldest() {
    return oldest;
  }

  @Nullable CacheEntry newest() {
    return newest;
  }

  void add(CacheEntry entry) {
    addAfter(newest, entry);
    entry.lastUsed = ++uses;
  }

  /** Adds an entry that is as recently used as another. */
  void addAfter(@Nullable CacheEntry older, CacheEntry entry) {
    entry.slot = slots.size();
    slots.add(entry);
    entry.lastUsed = older == null ? 0 : older.lastUsed;
    link(older, entry);
  }

  void touch(CacheEntry entry) {
    entry.lastUsed = ++uses;
    if (entry.newer != null) {
      unlink(entry);
      link(newest, entry);
    }
  }

  void remove(CacheEntry entry) {
    CacheEntry last = slots.remove(slots.size() - 1);
    if (!last.equals(entry)) {
      slots.set(entry.slot, last);
      last.slot = entry.slot;
    }
    entry.slot = -1;
    unlink(entry);
  }

  private void link(@Nullable CacheEntry older, CacheEntry entry) {
    join(entry, older == null ? oldest : older.newer);
    join(older, entry);
  }

  private void unlink(CacheEntry entry) {
    join(entry.older, entry.newer);
    entry.older = null;
    entry.newer = null;
  }

  private void join(@Nullable CacheEntry older, @Nullable CacheEntry newer) {
    if (older == null) {
      oldest = newer;
    } else {
      older.newer = newer;
    }
    if (newer == null) {
      newest = older;
    } else {
      newer.older = older;
    }
  }
}
