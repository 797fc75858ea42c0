package io.scopecast.client.internal.call;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.Answer;
import io.scopecast.client.Watch;
import io.scopecast.client.internal.Dependency;
import io.scopecast.client.internal.LockedLoop;
import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.cache.CachingRules;
import io.scopecast.client.internal.cache.Found;
import io.scopecast.client.internal.cache.Watermark;
import io.scopecast.client.internal.link.Attachment;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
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

  /** What all of a client's watches share. */
  record Shared(
      Setup setup,
      LockedLoop loop,
      Attachment.Parts parts,
      Attachment attachment,
      Watches.Asker asker) {}

  private final Shared shared;
  private final Setup setup;
  private final Motion motion;
  private final Watermark watermark;
  private final Query query;
  private final CachingRules rules;
  private final StalenessBound freshness;
  private final Mailbox mailbox;
  private final StalenessNotice staleness;
  private @Nullable Answer last;
  private @Nullable Position prefetchedFrom;
  private @Nullable Dependency dependency;
  private boolean hasAsked;
  private boolean asking;
  private int prefetching;
  private boolean ended;
  private long failedAt = EventLoop.NEVER;

  WatchedQuery(Shared shared, Query query, StalenessBound freshness, Watch.Listener listener) {
    this.shared = shared;
    this.setup = shared.setup();
    this.motion = shared.parts().motion();
    this.watermark = shared.parts().watermark();
    this.query = query;
    this.rules = CachingRules.of(query);
    this.freshness = freshness;
    this.mailbox = new Mailbox(setup.callbacks(), listener);
    this.staleness =
        new StalenessNotice(
            shared.loop(), shared.parts().link(), mailbox, freshness.upkeep(setup.freshness()));
  }

  /**
   * The freshness that reports must keep up. Null until it has asked, and so knows its interest.
   */
  @Nullable StalenessBound pace() {
    return hasAsked ? freshness.upkeep(setup.freshness()) : null;
  }

  /** Where a change would alter the answer that it has. */
  @Nullable Dependency dependency() {
    return dependency;
  }

  boolean hasEnded() {
    return ended;
  }

  void end() {
    ended = true;
    staleness.stop();
    mailbox.close();
  }

  void fail(ScopecastException cause) {
    if (!ended) {
      ended = true;
      staleness.stop();
      mailbox.postFailure(cause);
    }
  }

  /** Asks again if the client has moved, or the data may have changed. */
  void refresh() {
    if (asking || ended || !motion.isPlaced()) {
      return;
    }
    if (isUpToDate()) {
      staleness.onTrue(watermark.vouchedAt());
      return;
    }
    if (failedAt != EventLoop.NEVER
        && setup.loop().nanoTime() - failedAt < RETRY_NANOS
        && shared.attachment().isOpen()) {
      return;
    }
    asking = true;
    staleness.onAsk();
    PendingQuery call = shared.asker().start(query, freshness, Purpose.WATCH, null);
    call.result.whenComplete((answer, failure) -> onOutcome(call.found, answer, failure));
  }

  /** Fetches the answers along the heading. */
  void prefetch() {
    boolean ready = !ended && !asking && prefetching == 0 && shared.attachment().isOpen();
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
    if (places.hasNext() && !ended) {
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

  private void onOutcome(
      @Nullable Found found, @Nullable Answer answer, @Nullable Throwable failure) {
    asking = false;
    hasAsked = true;
    if (ended) {
      return;
    }
    if (answer != null) {
      dependency = dependencyOf(requireNonNull(found));
      shared.parts().interests().requireUrgently(dependency);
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
      staleness.onTrue(watermark.vouchedAt());
      return;
    }
    ScopecastException cause = Failures.of(requireNonNull(failure));
    failedAt = shared.attachment().isOpen() ? setup.loop().nanoTime() : EventLoop.NEVER;
    switch (cause.code()) {
      case NOT_FOUND, INVALID_ARGUMENT, UNAUTHENTICATED, PERMISSION_DENIED -> fail(cause);
      default -> staleness.onFailure(cause);
    }
  }

  private Dependency dependencyOf(Found found) {
    Box reach = rules.watchedReach(setup.space(), found);
    return new Dependency(
        new View(found.source().layerId, query.filter(), query.projection()), reach);
  }
}
