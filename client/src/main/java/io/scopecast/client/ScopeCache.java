package io.scopecast.client;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.cache.CacheCosts;
import io.scopecast.client.cache.ScopeEncoding;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.ScopedAnswer;
import io.scopecast.core.scope.CellScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Answers and range segments, found by query and place, within a byte budget. */
final class ScopeCache {
  private static final int MAX_GHOSTS = 8;

  /** A segment's box, and where it was asked for. */
  private static final int PARAMETERS_PER_SEGMENT = 6;

  /** A removed answer's place, kept a little longer to explain the miss that may follow. */
  private record Ghost(Query query, Scope scope, MissCause cause) {}

  private final Setup setup;
  private final Space space;
  private final CacheCosts costs;
  private final Map<Object, Shelf> shelves = new HashMap<>();
  private final Entries entries = new Entries();
  private final SharedScopes sharedScopes;
  private final Evictor evictor;
  private final OutdatedEntries outdated;
  private final Consumer<CacheEntry> onAdded;
  private final Deque<Ghost> ghosts = new ArrayDeque<>(MAX_GHOSTS);
  // Comparing a query with the last is quicker than hashing it.
  private @Nullable Query lastQuery;
  private @Nullable Shelf lastShelf;

  private long entryBytes;
  private int numberedEntries;
  private long removals;

  ScopeCache(Setup setup, Motion motion, Consumer<CacheEntry> onAdded) {
    this.onAdded = onAdded;
    this.outdated = new OutdatedEntries(setup.costs());
    this.setup = setup;
    this.space = setup.space();
    this.costs = setup.costs();
    this.sharedScopes = new SharedScopes(space, costs);
    this.evictor = new Evictor(setup, motion);
  }

  long bytes() {
    return entryBytes + sharedScopes.bytes() + evictor.bytes() + outdated.bytes();
  }

  /** The number of entries that are true at the watermark. */
  int size() {
    return entries.all().size();
  }

  /** How many of those have gone, ever. */
  long removals() {
    return removals;
  }

  OutdatedEntries.@Nullable Outdated findOutdated(Query query, Whereabouts where) {
    return outdated.find(query, where);
  }

  void dropOutdated(Query query, Whereabouts where) {
    outdated.supersede(query, where);
  }

  List<CacheEntry> oldestFirst() {
    return entries.oldestFirst();
  }

  @Nullable ScopedEntry find(Query query, Whereabouts where) {
    if (lastShelf == null || !query.equals(lastQuery)) {
      lastQuery = query;
      lastShelf = shelves.get(query);
    }
    return lastShelf == null ? null : lastShelf.holding(where);
  }

  /** The layer's segments that meet a box, which must not wrap. */
  List<Segment> segments(String layer, Box box) {
    List<Segment> found = new ArrayList<>();
    Shelf shelf = shelves.get(new Segment.OfLayer(layer));
    if (shelf != null) {
      shelf.find(
          box,
          entry ->
              entry instanceof Segment segment
                  && segment.box().intersects(box)
                  && !found.add(segment));
    }
    return found;
  }

  boolean hasAnswersTo(Query query) {
    return shelves.containsKey(
        query instanceof Query.Within ? new Segment.OfLayer(query.layer()) : query);
  }

  /** Whether some cached value can be validated only by a cell's scope numbers. */
  boolean needsScopeNumbers() {
    return numberedEntries > 0;
  }

  List<PolygonScope> sharedScopesAround(Position position) {
    return sharedScopes.around(position);
  }

  MissCause explainMiss(Query query, Position position) {
    for (Ghost ghost : ghosts) {
      if (ghost.query().equals(query) && ghost.scope().contains(position)) {
        return ghost.cause();
      }
    }
    return hasAnswersTo(query) ? MissCause.OUT_OF_SCOPE : MissCause.COLD;
  }

  /** Notes that the application was given this entry's answer, whether or not it is cached. */
  void onAccess(CacheEntry entry, long now) {
    touch(entry);
    evictor.onAccess(entry, now);
    makeRoom(null);
  }

  void touch(CacheEntry entry) {
    if (entry.isCached()) {
      entries.touch(entry);
    }
  }

  /**
   * Keeps as much of the scope of a new answer as the encoding does, in place of any older there.
   */
  void put(ScopedEntry fetched, Whereabouts where) {
    if (setup.cacheBytes() == 0) {
      return;
    }
    ScopedAnswer answer = fetched.answer;
    // A cell value's polygon is its cell, which its cell scope outdoes anyway.
    if (answer.scope() instanceof PolygonScope polygon
        && !(fetched.query() instanceof Query.CellValue)) {
      ScopeEncoding.Arrival arrival =
          new ScopeEncoding.Arrival(
              space, polygon, where.position(), costs.ofAnswer(answer.features()), costs);
      answer = answer.withScope(setup.encoding().encode(arrival));
    }
    keep(fetched, answer, where);
  }

  /** Takes back an answer that a check has confirmed, and returns it in the widest scope known. */
  ScopedEntry restore(ScopedEntry confirmed, Whereabouts where) {
    ScopedEntry current = find(confirmed.query(), where);
    if (current != null) {
      return current;
    }
    keep(confirmed, confirmed.answer, where);
    return confirmed;
  }

  private void keep(ScopedEntry fetched, ScopedAnswer answer, Whereabouts where) {
    outdated.supersede(fetched.query(), where);
    Scope kept = answer.scope();
    Shelf shelf = shelves.get(fetched.query());
    CacheEntry superseded =
        shelf == null
            ? null
            : shelf.find(
                kept.bounds(space),
                e ->
                    e instanceof ScopedEntry old
                        && (old.answer.scope().equals(kept) || old.holds(where)));
    if (superseded != null) {
      remove(superseded, MissCause.OUT_OF_SCOPE);
    }
    add(fetched.with(space, answer), where.position());
  }

  /**
   * Keeps an answer with its scope as it is, for a client that is at {@code position} or near it.
   */
  void add(ScopedEntry given, @Nullable Position position) {
    ScopedEntry entry = entryFor(given);
    if (position != null && !setup.broadcast()) {
      entry.centerOn(space, position);
      entry.bytes +=
          entry.localPart().equals(entry) ? 0 : costs.ofScope(entry.localPart().answer.scope());
    }
    entries.add(entry);
    admit(entry);
  }

  private ScopedEntry entryFor(ScopedEntry given) {
    ScopedAnswer answer = given.answer;
    SharedScopes.Shared shared =
        setup.encoding().shares() && answer.scope() instanceof PolygonScope polygon
            ? sharedScopes.acquire(polygon)
            : null;
    ScopedEntry entry =
        given.with(
            space,
            shared == null
                ? answer
                : new ScopedAnswer(
                    answer.features(), shared.polygon, answer.reach(), answer.cells()));
    entry.shared = shared;
    entry.bytes =
        (shared == null ? costs.ofScope(answer.scope()) : costs.ofParameter())
            + (answer.cells() == null ? 0 : costs.ofCells(answer.cells()));
    numberedEntries += answer.cells() instanceof CellScope.Numbered ? 1 : 0;
    return entry;
  }

  void add(Segment segment) {
    segment.bytes = PARAMETERS_PER_SEGMENT * costs.ofParameter();
    entries.add(segment);
    admit(segment);
  }

  /** Replaces a segment with parts of it, which are as recently used as it was. */
  void split(Segment whole, List<Segment> parts) {
    for (Segment part : parts) {
      part.bytes = PARAMETERS_PER_SEGMENT * costs.ofParameter();
      entries.addAfter(whole, part);
      shelve(part);
    }
    remove(whole, MissCause.OUT_OF_SCOPE);
  }

  /**
   * Puts aside what a move of the watermark may have altered, and returns how many entries that
   * was.
   */
  int advance(Advance advance) {
    List<CacheEntry> doubted = new ArrayList<>();
    for (CacheEntry entry : entries.all()) {
      if (!advance.spares(space, entry)) {
        doubted.add(entry);
      }
    }
    int lost = 0;
    for (CacheEntry entry : doubted) {
      ScopedEntry part =
          entry instanceof ScopedEntry scoped ? advance.survivorOf(space, scoped) : null;
      if (part != null) {
        ScopedEntry kept = entryFor(part);
        entries.addAfter(entry, kept);
        shelve(kept);
      } else if (entry instanceof ScopedEntry scoped && scoped.digest != 0) {
        outdated.add(scoped, entry.mayBeAlteredBy(space, advance.changes()));
      }
      remove(entry, part == null ? MissCause.INVALIDATED : MissCause.OUT_OF_SCOPE);
      lost += part == null ? 1 : 0;
    }
    makeRoom(null);
    return lost;
  }

  void clear() {
    oldestFirst().forEach(entry -> remove(entry, MissCause.INVALIDATED));
  }

  private void admit(CacheEntry entry) {
    shelve(entry);
    if (entry.bytes + evictor.bytes() > setup.cacheBytes()) {
      remove(entry, MissCause.EVICTED);
    }
    makeRoom(entry);
    if (entry.isCached()) {
      onAdded.accept(entry);
    }
  }

  private void shelve(CacheEntry entry) {
    entry.bytes +=
        costs.ofAnswer(entry.features())
            + setup.policy().parametersPerAnswer() * costs.ofParameter();
    entryBytes += entry.bytes;
    shelves.computeIfAbsent(entry.shelfKey(), key -> new Shelf()).add(entry);
  }

  private void makeRoom(@Nullable CacheEntry newcomer) {
    while (bytes() > setup.cacheBytes()) {
      if (!outdated.dropOldest()) {
        remove(evictor.victim(entries, newcomer), MissCause.EVICTED);
      }
    }
  }

  private void remove(CacheEntry entry, MissCause cause) {
    Shelf shelf = requireNonNull(shelves.get(entry.shelfKey()));
    shelf.remove(entry);
    if (shelf.isEmpty()) {
      shelves.remove(entry.shelfKey());
      lastShelf = null;
    }
    entries.remove(entry);
    entryBytes -= entry.bytes;
    removals++;
    if (entry instanceof ScopedEntry scoped) {
      numberedEntries -= scoped.answer.cells() instanceof CellScope.Numbered ? 1 : 0;
      if (scoped.shared != null) {
        sharedScopes.release(scoped.shared);
      }
      if (ghosts.size() == MAX_GHOSTS) {
        ghosts.removeLast();
      }
      ghosts.addFirst(new Ghost(entry.query(), scoped.answer.scope(), cause));
    }
  }
}
