package io.scopecast.client.internal.call;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.client.Answer;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.cache.Advance;
import io.scopecast.client.internal.cache.Found;
import io.scopecast.client.internal.cache.Lookup;
import io.scopecast.client.internal.link.Link;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.time.Backoff;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A call that the cache could not answer at once. Guarded by the client's lock. */
final class PendingQuery {
  /** Past this many advances of the watermark, an answer under way is no longer worth checking. */
  private static final int MAX_ADVANCES = 1_024;

  final Query query;
  final StalenessBound freshness;
  final Purpose purpose;
  final Lookup lookup;
  final long askedAt;

  /** Null to follow the client. */
  final @Nullable Position pinnedAt;

  final CompletableFuture<Answer> result = new CompletableFuture<>();

  /** When it becomes overdue, and after that when it fails. */
  long deadline;

  /** Whether it has waited so long that the service is in doubt. */
  boolean isOverdue;

  /** The request that is under way, or the pause before the next; null if there is neither. */
  @Nullable Cancellable attempt;

  /** Where the request under way was asked. */
  @Nullable Position requestedAt;

  @Nullable ScopecastException lastFailure;
  private @Nullable Backoff backoff;

  /** Whether it has sent a request, or waited for another call's. */
  boolean missed;

  /** Whether a server has sent it an answer, and not merely confirmed one. */
  boolean fetched;

  /** Whether it stands in for a poll, and so must not cost more than one. */
  boolean likeAPoll;

  /** About what its exchanges have cost. */
  long spentBytes;

  /** Whether it has made the client ask for every report. */
  boolean hurries;

  /** What it came to, once it has its result. */
  @Nullable Found found;

  /** How often a handoff has come between a request and its answer. */
  int handoffs;

  /** What has changed since the request under way was sent. */
  private final List<Advance> advances = new ArrayList<>();

  PendingQuery(
      Query query,
      StalenessBound freshness,
      Purpose purpose,
      @Nullable Position pinnedAt,
      Lookup lookup,
      long askedAt) {
    this.query = query;
    this.freshness = freshness;
    this.purpose = purpose;
    this.pinnedAt = pinnedAt;
    this.lookup = lookup;
    this.askedAt = askedAt;
  }

  long threshold() {
    return freshness.threshold(askedAt);
  }

  void forgetAttempt() {
    if (attempt != null) {
      attempt.cancel();
    }
    attempt = null;
    requestedAt = null;
    advances.clear();
  }

  /**
   * Takes in a move of the watermark, and returns false if the request under way is past saving.
   */
  boolean keepsUpWith(Advance advance) {
    lookup.advance(advance);
    if (requestedAt != null) {
      advances.add(advance);
    }
    return advances.size() <= MAX_ADVANCES;
  }

  /** The moves of the watermark, since the request was sent, that have overtaken a revision. */
  List<Advance> advancesAfter(long revision) {
    return advances.isEmpty()
        ? List.of()
        : advances.stream()
            .filter(advance -> advance.revision() > revision)
            .map(advance -> advance.from(revision))
            .collect(toUnmodifiableList());
  }

  long nextPauseNanos(Random random) {
    if (backoff == null) {
      backoff = new Backoff(random::nextLong);
    }
    return backoff.nextNanos();
  }

  String explainTimeout(Link link, long timeoutNanos) {
    ScopecastException cause = lastFailure != null ? lastFailure : link.lastFailure();
    String why = link.isUp() ? "" : ": the client is offline";
    return String.format(
        "no fresh answer within %d ms%s",
        timeoutNanos / 1_000_000, cause == null ? why : ": " + cause.getMessage());
  }
}
