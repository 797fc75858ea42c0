package io.scopecast.client.internal.call;

import io.scopecast.client.Answer;
import io.scopecast.client.Watch;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.cache.CachingRules;
import io.scopecast.client.internal.cache.Found;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
import java.util.Iterator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Keeps one watch up to date, and fetches what lies ahead of it. Guarded by the client's lock. */
@SuppressWarnings("FutureReturnValueIgnored") // The callbacks take every outcome.
final class WatchedQuery extends Watcher {
  /** A prefetch looks at least this far ahead in time, and at least two fixes. */
  private static final double LOOK_AHEAD_SECONDS = 2;

  private static final int MAX_FIXES_AHEAD = 32;

  private final Query query;
  private final CachingRules rules;
  private final Watch.Listener listener;

  private @Nullable Answer last;
  private @Nullable Position prefetchedFrom;
  private int prefetching;

  /** What the listener has been told. Only the mailbox's deliveries use it. */
  private @Nullable Answer delivered;

  WatchedQuery(Shared shared, Query query, StalenessBound freshness, Watch.Listener listener) {
    super(shared, query, freshness, listener);
    this.query = query;
    this.rules = CachingRules.of(query);
    this.listener = listener;
  }

  @Override
  void refresh() {
    if (isIdle() && motion.isPlaced()) {
      if (isUpToDate()) {
        onUpToDate();
      } else {
        ask(null);
      }
      prefetch();
    }
  }

  @Override
  void onAnswer(Found found, Answer answer) {
    boolean changed = differ(last, answer);
    if (changed && last != null && !last.position().equals(answer.position())) {
      setup.listener().onScopeCrossing(query, answer.fromCache());
    }
    last = answer;
    if (changed) {
      mailbox.postLatest(() -> deliver(answer));
    }
    onUpToDate();
  }

  /** Skipped answers may have led back to the one that the listener has. */
  private void deliver(Answer answer) {
    if (differ(delivered, answer)) {
      delivered = answer;
      listener.onAnswer(answer);
    }
  }

  private static boolean differ(@Nullable Answer before, Answer after) {
    return before == null
        || !before.features().equals(after.features())
        || before.isComplete() != after.isComplete();
  }

  /** Fetches the answers along the heading. */
  private void prefetch() {
    boolean ready = isIdle() && prefetching == 0 && shared.attachment().isOpen();
    if (!ready || !rules.prefetches() || motion.position().equals(prefetchedFrom)) {
      return;
    }
    prefetchedFrom = motion.position();
    Velocity velocity = motion.velocity();
    double step = motion.lastStep();
    if (step == 0 || velocity.speed() == 0) {
      return;
    }
    double fixesAhead = Math.min(MAX_FIXES_AHEAD, LOOK_AHEAD_SECONDS * velocity.speed() / step);
    prefetch(
        DoubleStream.of(1, Math.max(2, fixesAhead))
            .mapToObj(n -> setup.space().move(motion.position(), velocity.heading(), n * step))
            .iterator());
  }

  /** One at a time, since the first answer often holds for the next place too. */
  private void prefetch(Iterator<Position> places) {
    if (places.hasNext() && !hasEnded()) {
      prefetching++;
      shared
          .asker()
          .start(query, StalenessBound.OFFLINE, Purpose.LOOK_AHEAD, places.next())
          .result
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
        && last.position().equals(motion.position())
        && last.version().equals(watermark.version())
        && (last.isComplete() || !shared.attachment().isOpen());
  }
}
