package io.scopecast.client;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
import io.scopecast.core.time.EventLoop;
import java.time.Duration;
import java.util.Iterator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Keeps one watch up to date, and fetches what lies ahead of it. Guarded by the client's lock. */
@SuppressWarnings("FutureReturnValueIgnored") // The callbacks take every outcome.
final class WatchedQuery {
  /** A prefetch looks at least this far ahead in time, and at least two fixes. */
  private static final double LOOK_AHEAD_SECONDS = 2;

  private static final int MAX_FIXES_AHEAD = 32;

  /**
   * After a server has refused the query, it is asked again at the first move or report this much
   * later.
   */
  private static final long RETRY_NANOS = Duration.ofSeconds(1).toNanos();

  private final Setup setup;
  private final Resolver resolver;
  private final Query query;
  private final Freshness freshness;
  private final Mailbox mailbox;
  private @Nullable Answer last;
  private @Nullable Position prefetchedFrom;
  private boolean asking;
  private int prefetching;
  private boolean ended;
  private long failedAt = EventLoop.NEVER;

  WatchedQuery(
      Setup setup, Resolver resolver, Query query, Freshness freshness, Watch.Listener listener) {
    this.setup = setup;
    this.resolver = resolver;
    this.query = query;
    this.freshness = freshness;
    this.mailbox = new Mailbox(setup.callbacks(), listener);
  }

  boolean hasEnded() {
    return ended;
  }

  void end() {
    ended = true;
    mailbox.close();
  }

  /** Asks again if the client has moved, or the data may have changed. */
  void refresh() {
    if (asking || ended || !resolver.motion.isPlaced() || isUpToDate()) {
      return;
    }
    if (failedAt != EventLoop.NEVER
        && setup.loop().nanoTime() - failedAt < RETRY_NANOS
        && resolver.attachment.isAttached()) {
      return;
    }
    asking = true;
    resolver
        .start(query, freshness, PendingQuery.Purpose.WATCH, null)
        .whenComplete(this::onOutcome);
  }

  /**
   * Fetches the answers along the heading. Only nearest queries do: a zone watch promises to send
   * no position while it stays in scope, and a range or cell value has no next scope to fetch.
   */
  void prefetch() {
    boolean ready = !ended && !asking && prefetching == 0 && resolver.attachment.isAttached();
    if (!ready
        || !(query instanceof Query.Nearest)
        || resolver.motion.position().equals(prefetchedFrom)) {
      return;
    }
    prefetchedFrom = resolver.motion.position();
    Velocity velocity = resolver.motion.velocity();
    double step = resolver.motion.lastStep();
    if (step == 0 || velocity.speed() == 0) {
      return;
    }
    double fixesAhead = Math.min(MAX_FIXES_AHEAD, LOOK_AHEAD_SECONDS * velocity.speed() / step);
    prefetch(
        DoubleStream.of(1, Math.max(2, fixesAhead))
            .mapToObj(
                n -> setup.space().move(resolver.motion.position(), velocity.heading(), n * step))
            .iterator());
  }

  /** One at a time, since the first answer often holds for the next place too. */
  private void prefetch(Iterator<Position> places) {
    if (places.hasNext() && !ended) {
      prefetching++;
      resolver
          .start(query, Freshness.OFFLINE, PendingQuery.Purpose.LOOK_AHEAD, places.next())
          .whenComplete(
              (answer, failure) -> {
                prefetching--;
                if (failure == null) {
                  prefetch(places);
                }
              });
    }
  }

  private boolean isUpToDate() {
    return last != null
        && last.position().equals(resolver.motion.position())
        && last.version().equals(resolver.watermark.version())
        && (last.isComplete() || !resolver.attachment.isAttached());
  }

  private void onOutcome(@Nullable Answer answer, @Nullable Throwable failure) {
    asking = false;
    if (answer != null) {
      boolean changed =
          last == null
              || !last.features().equals(answer.features())
              || last.isComplete() != answer.isComplete();
      if (changed && last != null && !last.position().equals(answer.position())) {
        setup.listener().onScopeCrossing(query, answer.fromCache());
      }
      last = answer;
      if (changed) {
        mailbox.post(answer);
      }
      return;
    }
    ScopecastException cause = ScopecastException.of(requireNonNull(failure));
    failedAt = resolver.attachment.isAttached() ? setup.loop().nanoTime() : EventLoop.NEVER;
    if (cause.code() == ScopecastException.Code.NOT_FOUND
        || cause.code() == ScopecastException.Code.INVALID_ARGUMENT) {
      ended = true;
      mailbox.postFailure(cause);
    }
  }
}
