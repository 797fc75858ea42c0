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
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What every kind of watch does: it asks, says what it depends on, and tells when it is stale.
 * Guarded by the client's lock.
 */
abstract sealed class Watcher implements Watch permits WatchedQuery, WatchedFence {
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

  final Shared shared;
  final Setup setup;
  final Motion motion;
  final Watermark watermark;
  final StalenessBound freshness;
  final Mailbox mailbox;

  private final Query query;
  private final StalenessNotice staleness;
  private Runnable onClose = () -> {};
  private @Nullable Dependency dependency;
  private boolean hasAsked;
  private boolean asking;
  private boolean ended;
  private long failedAt = EventLoop.NEVER;

  Watcher(Shared shared, Query query, StalenessBound freshness, Watch.StatusListener listener) {
    this.shared = shared;
    this.setup = shared.setup();
    this.motion = shared.parts().motion();
    this.watermark = shared.parts().watermark();
    this.query = query;
    this.freshness = freshness;
    this.mailbox = new Mailbox(setup.callbacks(), listener);
    this.staleness =
        new StalenessNotice(
            shared.loop(), shared.parts().link(), mailbox, freshness.upkeep(setup.freshness()));
  }

  /** The client is at a new position, or the watch has just begun. A refresh follows. */
  void onMove() {}

  /** Catches up with the client's position and version. */
  abstract void refresh();

  abstract void onAnswer(Found found, Answer answer);

  /** The query has failed, and may succeed later. */
  void onSetback() {}

  /** The watch has ended, for this reason. */
  void onEnd(ScopecastException cause) {}

  final void whenClosed(Runnable task) {
    onClose = task;
  }

  /** For the application, which does not hold the lock. */
  @Override
  public final void close() {
    shared
        .loop()
        .runLocked(
            () -> {
              end();
              onClose.run();
            });
  }

  /**
   * The freshness that reports must keep up. Null until it has asked, and so knows its interest.
   */
  final @Nullable StalenessBound pace() {
    return hasAsked ? freshness.upkeep(setup.freshness()) : null;
  }

  /** Where a change would alter the answer that it has. */
  final @Nullable Dependency dependency() {
    return dependency;
  }

  final boolean hasEnded() {
    return ended;
  }

  final boolean isIdle() {
    return !asking && !ended;
  }

  final void end() {
    stop(new ScopecastException(ScopecastException.Code.CANCELLED, "the watch was closed"));
    mailbox.close();
  }

  final void fail(ScopecastException cause) {
    if (!ended) {
      stop(cause);
      mailbox.postFailure(cause);
    }
  }

  /** What the listener has been told is true at the watermark. */
  final void onUpToDate() {
    staleness.onTrue(watermark.vouchedAt());
  }

  /**
   * Asks, unless a server has just refused. Returns whether it did. The outcome may come before
   * that.
   *
   * @param at null for wherever the client is when the answer is given
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes every outcome.
  final boolean ask(@Nullable Position at) {
    if (failedAt != EventLoop.NEVER
        && setup.loop().nanoTime() - failedAt < RETRY_NANOS
        && shared.attachment().isOpen()) {
      return false;
    }
    asking = true;
    staleness.onAsk();
    PendingQuery call = shared.asker().start(query, freshness, Purpose.WATCH, at);
    call.result.whenComplete((answer, failure) -> onOutcome(call.found, answer, failure));
    return true;
  }

  private void stop(ScopecastException cause) {
    ended = true;
    staleness.stop();
    onEnd(cause);
  }

  private void onOutcome(
      @Nullable Found found, @Nullable Answer answer, @Nullable Throwable failure) {
    asking = false;
    hasAsked = true;
    if (ended) {
      return;
    }
    if (answer != null) {
      Box reach = CachingRules.of(query).watchedReach(setup.space(), requireNonNull(found));
      dependency =
          new Dependency(
              new View(found.source().layerId, query.filter(), query.projection()), reach);
      shared.parts().interests().requireUrgently(dependency);
      onAnswer(found, answer);
      return;
    }
    ScopecastException cause = Failures.of(requireNonNull(failure));
    failedAt = shared.attachment().isOpen() ? setup.loop().nanoTime() : EventLoop.NEVER;
    switch (cause.code()) {
      case NOT_FOUND, INVALID_ARGUMENT, UNAUTHENTICATED, PERMISSION_DENIED -> fail(cause);
      default -> {
        staleness.onFailure(cause);
        onSetback();
      }
    }
  }
}
