package io.scopecast.client.internal.cache;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.MissCause;
import io.scopecast.client.cache.CacheCosts;
import io.scopecast.client.cache.ScopeEncoding;
import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Setup;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.query.Query;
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
public final class ScopeCache {
  private static final int MAX_GHOSTS = 8;

  /** A segment's box, and where it was asked for. */
  private static final int PARAMETERS_PER_SEGMENT = 6;

  /** A removed answer's place, kept a little longer to explain the miss that may follow. */
  private record Ghost(Query query, Scope scope, MissCause cause) {}

  private final Setup setup;
  private final Space space;
  private final CacheCosts costs;
  private final Map<Object, EntryIndex> indexes = new HashMap<>();
  private final Entries entries = new Entries();
  private final SharedScopes sharedScopes;
  private final Evictor evictor;
  private final OutdatedEntries outdated;
  private final Consumer<CacheEntry> onAdded;
  private final Deque<Ghost> ghosts = new ArrayDeque<>(MAX_GHOSTS);
  // Comparing a query with the last is quicker than hashing it.
  private @Nullable Query lastQuery;
  private @Nullable EntryIndex lastIndex;

  private long entryBytes;
  private int numberedEntries;
  private int vicinities;
  private long removals;
  private long evictions;

  public ScopeCache(Setup setup, Motion motion, Consumer<CacheEntry> onAdded) {
    this.onAdded = onAdded;
    this.outdated = new OutdatedEntries(setup.costs());
    this.setup = setup;
    this.space = setup.space();
    this.costs = setup.costs();
    this.sharedScopes = new SharedScopes(space, costs);
    this.evictor = new Evictor(setup, motion);
  }

  public long bytes() {
    return entryBytes + sharedScopes.bytes() + evictor.bytes() + outdated.bytes();
  }

  /** The number of entries that are true at the watermark. */
  int size() {
    return entries.all().size();
  }

  /** How many of those have gone, ever. */
  public long removals() {
    return removals;
  }

  /** How many of those went for want of room. */
  public long evictions() {
    return evictions;
  }

  OutdatedEntries.@Nullable Outdated findOutdated(Query query, ClientPosition where) {
    return outdated.find(query, where);
  }

  void dropOutdated(Query query, ClientPosition where) {
    outdated.supersede(query, where);
  }

  public List<CacheEntry> oldestFirst() {
    return entries.oldestFirst();
  }

  public @Nullable ScopedEntry find(Query query, ClientPosition where) {
    if (lastIndex == null || !query.equals(lastQuery)) {
      lastQuery = query;
      lastIndex = indexes.get(query);
    }
    return lastIndex == null ? null : lastIndex.holding(where);
  }

  /** The layer's segments that meet a box, which must not wrap. */
  public List<Segment> segments(String layer, Box box) {
    List<Segment> found = new ArrayList<>();
    EntryIndex index = indexes.get(new Segment.OfLayer(layer));
    if (index != null) {
      index.find(
          box,
          entry ->
              entry instanceof Segment segment
                  && segment.box().intersects(box)
                  && !found.add(segment));
    }
    return found;
  }

  public boolean hasAnswersTo(Query query) {
    return indexes.containsKey(
        query instanceof Query.Within ? new Segment.OfLayer(query.layer()) : query);
  }

  public boolean hasVicinities() {
    return vicinities > 0;
  }

  /** Whether some cached value can be validated only by a cell's scope numbers. */
  public boolean needsScopeNumbers() {
    return numberedEntries > 0;
  }

  public List<PolygonScope> sharedScopesAround(Position position) {
    return sharedScopes.around(position);
  }

  public MissCause explainMiss(Query query, Position position) {
    for (Ghost ghost : ghosts) {
      if (ghost.query().equals(query) && ghost.scope().contains(position)) {
        return ghost.cause();
      }
    }
    return hasAnswersTo(query) ? MissCause.OUT_OF_SCOPE : MissCause.COLD;
  }

  /** Notes that the application was given this entry's answer, whether or not it is cached. */
  public void onAccess(CacheEntry entry, long now) {
    touch(entry);
    evictor.onAccess(entry, now);
    makeRoom(null);
  }

  public void touch(CacheEntry entry) {
    if (entry.isCached()) {
      entries.touch(entry);
    }
  }

  /**
   * Keeps as much of the scope of a new answer as the encoding does, in place of any older there.
   */
  public void put(ScopedEntry fetched, ClientPosition where) {
    if (setup.cacheBytes() == 0) {
      return;
    }
    ScopedAnswer answer = fetched.answer;

    if (answer.scope() instanceof PolygonScope polygon && !fetched.rules().keepsWholeScope()) {
      ScopeEncoding.Arrival arrival =
          new ScopeEncoding.Arrival(
              space, polygon, where.position(), costs.ofAnswer(answer.features()), costs);
      answer = answer.withScope(setup.encoding().encode(arrival));
    }
    keep(fetched, answer, where);
  }

  /** Takes back an answer that a check has confirmed, and returns it in the widest scope known. */
  ScopedEntry restore(ScopedEntry confirmed, ClientPosition where) {
    ScopedEntry current = find(confirmed.query(), where);
    if (current != null) {
      return current;
    }
    keep(confirmed, confirmed.answer, where);
    return confirmed;
  }

  private void keep(ScopedEntry fetched, ScopedAnswer answer, ClientPosition where) {
    outdated.supersede(fetched.query(), where);
    Scope kept = answer.scope();
    EntryIndex index = indexes.get(fetched.query());
    CacheEntry superseded =
        index == null
            ? null
            : index.find(
                kept.bounds(space),
                e ->
                    e instanceof ScopedEntry old
                        && (old.answer.scope().equals(kept) || old.holds(where)));
    if (superseded != null) {
      remove(superseded, MissCause.OUT_OF_SCOPE);
    }
    add(fetched.with(space, answer), where.position());
  }

  /** Takes in an entry of a saved cache, which does not say where the client was. */
  void load(CacheEntry entry) {
    if (entry instanceof ScopedEntry scoped) {
      add(scoped, null);
    } else {
      add((Segment) entry);
    }
  }

  /**
   * Keeps an answer with its scope as it is, for a client that is at {@code position} or near it.
   */
  private void add(ScopedEntry given, @Nullable Position position) {
    ScopedEntry entry = entryFor(given);
    if (!setup.broadcast()) {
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
        given.with(space, shared == null ? answer : answer.withScope(shared.polygon));
    entry.shared = shared;
    entry.bytes =
        (shared == null ? costs.ofScope(answer.scope()) : costs.ofParameter())
            + (answer.cells() == null ? 0 : costs.ofCells(answer.cells()))
            + costs.ofBorders(answer.borders());
    vicinities += given.query() instanceof Query.Vicinity ? 1 : 0;
    numberedEntries += answer.cells() instanceof CellScope.Numbered ? 1 : 0;
    return entry;
  }

  public void add(Segment segment) {
    segment.bytes = PARAMETERS_PER_SEGMENT * costs.ofParameter();
    entries.add(segment);
    admit(segment);
  }

  /** Replaces a segment with parts of it, which are as recently used as it was. */
  public void split(Segment whole, List<Segment> parts) {
    for (Segment part : parts) {
      part.bytes = PARAMETERS_PER_SEGMENT * costs.ofParameter();
      entries.addAfter(whole, part);
      addToIndex(part);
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
        addToIndex(kept);
      } else if (entry instanceof ScopedEntry scoped && scoped.digest != 0) {
        outdated.add(scoped, entry.mayBeAlteredBy(space, advance.changes()));
      }
      remove(entry, part == null ? MissCause.INVALIDATED : MissCause.OUT_OF_SCOPE);
      lost += part == null ? 1 : 0;
    }
    makeRoom(null);
    return lost;
  }

  public void clear() {
    oldestFirst().forEach(entry -> remove(entry, MissCause.INVALIDATED));
  }

  private void admit(CacheEntry entry) {
    addToIndex(entry);
    if (entry.bytes + evictor.bytes() > setup.cacheBytes()) {
      remove(entry, MissCause.EVICTED);
    }
    makeRoom(entry);
    if (entry.isCached()) {
      onAdded.accept(entry);
    }
  }

  private void addToIndex(CacheEntry entry) {
    entry.bytes +=
        costs.ofAnswer(entry.features())
            + setup.policy().parametersPerAnswer() * costs.ofParameter();
    entryBytes += entry.bytes;
    indexes.computeIfAbsent(entry.indexKey(), key -> new EntryIndex()).add(entry);
  }

  private void makeRoom(@Nullable CacheEntry newcomer) {
    while (bytes() > setup.cacheBytes()) {
      if (!outdated.dropOldest()) {
        remove(evictor.victim(entries, newcomer), MissCause.EVICTED);
      }
    }
  }

  private void remove(CacheEntry entry, MissCause cause) {
    EntryIndex index = requireNonNull(indexes.get(entry.indexKey()));
    index.remove(entry);
    if (index.isEmpty()) {
      indexes.remove(entry.indexKey());
      lastIndex = null;
    }
    entries.remove(entry);
    entryBytes -= entry.bytes;
    removals++;
    evictions += cause == MissCause.EVICTED ? 1 : 0;
    if (entry instanceof ScopedEntry scoped) {
      vicinities -= scoped.query() instanceof Query.Vicinity ? 1 : 0;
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
