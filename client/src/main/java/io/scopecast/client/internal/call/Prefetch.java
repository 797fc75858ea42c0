package io.scopecast.client.internal.call;

import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.cache.CachingRules;
import io.scopecast.client.internal.cache.ClientPosition;
import io.scopecast.client.internal.cache.Derivation;
import io.scopecast.client.internal.cache.KnownCells;
import io.scopecast.client.internal.cache.ScopeCache;
import io.scopecast.client.internal.cache.ScopedEntry;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.geometry.Place;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * Fills the cache for one query all over a region. It halves the map into ever smaller boxes,
 * passes over those that the region misses or a cached scope holds, and asks in the middle of the
 * smallest. Guarded by the client's lock.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The callback takes every outcome.
final class Prefetch {
  /**
   * In degrees: the height of the smallest block of a vicinity. Boxes start at its multiples, as
   * blocks do.
   */
  private static final double SMALLEST = 0x1p-9;

  private static final Box WHOLE_GRID = new Box(-256, -256, 256, 256);

  /**
   * Edits may outdate the first answers before the last have come, so it goes round until nothing
   * is lacking.
   */
  private static final int MAX_ROUNDS = 6;

  private final Setup setup;
  private final ScopeCache cache;
  private final KnownCells cells;
  private final Watches.Asker asker;
  private final Query query;
  private final Place region;
  private final CompletableFuture<Void> result = new CompletableFuture<>();
  private final Deque<Box> left = new ArrayDeque<>();
  private int round;
  private boolean wasLacking;
  private long evictionsBefore;
  private long bytesInRound;
  private boolean asking;
  private boolean running;

  Prefetch(
      Setup setup,
      ScopeCache cache,
      KnownCells cells,
      Watches.Asker asker,
      Query query,
      Place region) {
    Derivation derivation = CachingRules.of(query).derivation();
    this.setup = setup;
    this.cache = cache;
    this.cells = cells;
    this.asker = asker;
    this.query = derivation == null ? query : derivation.vicinity();
    this.region = region;
  }

  CompletableFuture<Void> start() {
    beginRound();
    run();
    return result;
  }

  private void beginRound() {
    round++;
    wasLacking = false;
    bytesInRound = 0;
    evictionsBefore = cache.evictions();
    left.push(WHOLE_GRID);
  }

  private void run() {
    running = true;
    while (!asking && !result.isDone()) {
      if (!left.isEmpty()) {
        visit(left.pop());
      } else if (!wasLacking) {
        result.complete(null);
      } else if (round < MAX_ROUNDS) {
        beginRound();
      } else if (cache.evictions() > evictionsBefore) {
        failForRoom();
      } else {
        fail(
            ScopecastException.Code.UNAVAILABLE,
            "the layer changes faster than the place can be fetched; the cache has most of it");
      }
    }
    running = false;
  }

  private void visit(Box square) {
    Envelope onMap = square.envelope().intersection(setup.space().extent().envelope());
    Box box = Box.of(onMap);
    if (onMap.getArea() == 0 || !region.mayMeet(box)) {
      return;
    }
    ScopedEntry held = cache.find(query, new ClientPosition(box.center(), cells));
    Coordinate scale =
        setup.space().geometry().leastScale(Frame.FLAT, new Envelope(onMap.centre()));
    boolean isWide = square.width() * scale.x > square.height() * scale.y;
    boolean isSmallest = !isWide && square.height() <= SMALLEST;
    if (held == null ? isSmallest : isSmallest || holdsAll(held.answer().scope(), box)) {
      // The first answer is asked for in any case, which brings the whole cache up to date.
      if (held == null || (round == 1 && !wasLacking)) {
        ask(box.center());
      }
    } else if (isWide) {
      double middle = square.center().x();
      left.push(new Box(middle, square.south(), square.east(), square.north()));
      left.push(new Box(square.west(), square.south(), middle, square.north()));
    } else {
      double middle = square.center().y();
      left.push(new Box(square.west(), middle, square.east(), square.north()));
      left.push(new Box(square.west(), square.south(), square.east(), middle));
    }
  }

  /** These scopes are convex. A block lacks its north and east edges, which belong to the next. */
  private static boolean holdsAll(Scope scope, Box box) {
    double east = box.east() - SMALLEST / 2_048;
    double north = box.north() - SMALLEST / 2_048;
    return Stream.of(
            new Position(box.west(), box.south()),
            new Position(east, box.south()),
            new Position(east, north),
            new Position(box.west(), north))
        .allMatch(scope::contains);
  }

  private void ask(Position position) {
    asking = true;
    wasLacking = true;
    StalenessBound freshness = StalenessBound.OFFLINE.upkeep(setup.freshness());
    asker
        .start(query, freshness, Purpose.LOOK_AHEAD, position)
        .result
        .whenComplete(
            (answer, failure) -> {
              asking = false;
              if (failure != null) {
                result.completeExceptionally(failure);
                return;
              }
              ScopedEntry kept = cache.find(query, new ClientPosition(position, cells));
              bytesInRound += kept == null ? 0 : kept.bytes();
              if (kept == null || bytesInRound > setup.cacheBytes()) {
                failForRoom();
              } else if (!running) {
                run();
              }
            });
  }

  private void failForRoom() {
    fail(
        ScopecastException.Code.RESOURCE_EXHAUSTED,
        String.format(
            "the place does not fit in the cache of %d bytes; raise cacheBytes, or select fewer"
                + " properties",
            setup.cacheBytes()));
  }

  private void fail(ScopecastException.Code code, String message) {
    result.completeExceptionally(new ScopecastException(code, message));
  }
}
