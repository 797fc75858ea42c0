package io.scopecast.client;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.core.time.Backoff;
import io.scopecast.core.time.Cancellable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A call that the cache could not answer at once. Guarded by the client's lock. */
final class PendingQuery {
  /** Past this many advances of the watermark, an answer under way is no longer worth checking. */
  private static final int MAX_ADVANCES = 1_024;

  final Query query;
  final Freshness freshness;
  final long askedAt;
  final CompletableFuture<Answer> result = new CompletableFuture<>();
  Cancellable deadline = Cancellable.NOTHING;

  /** The request that is under way, or the pause before the next; null if there is neither. */
  @Nullable Cancellable attempt;

  @Nullable ScopecastException lastFailure;
  @Nullable Backoff backoff;
  int requests;

  /** How often a handoff has come between a request and its answer. */
  int handoffs;

  /** How often an answer has come for a place that the client had left. */
  int lateAnswers;

  /** The server's answer, until it is given to the caller. */
  @Nullable Fetched fetched;

  private final List<Watermark.ChangedPlacesSince> advances = new ArrayList<>();

  /** An answer from a server, which is true at {@code where} and {@code revision}. */
  record Fetched(CacheEntry entry, Whereabouts where, long revision) {}

  PendingQuery(Query query, Freshness freshness, long askedAt) {
    this.query = query;
    this.freshness = freshness;
    this.askedAt = askedAt;
  }

  long threshold() {
    return freshness.threshold(askedAt);
  }

  /** Forgets the request under way, and any answer to it. */
  void abandon() {
    if (attempt != null) {
      attempt.cancel();
    }
    attempt = null;
    fetched = null;
    advances.clear();
  }

  void onAdvance(Watermark.ChangedPlacesSince advance) {
    if (advances.size() == MAX_ADVANCES) {
      abandon();
    } else if (attempt != null || fetched != null) {
      advances.add(advance);
    }
  }

  /** Whether a report that overtook the answer, or followed it, may have altered it. */
  boolean isOvertaken(Space space, Fetched answer) {
    CacheEntry entry = answer.entry();
    return advances.stream()
        .anyMatch(a -> entry.mayBeAlteredBy(space, a.since(answer.revision()).in(entry.layerId)));
  }
}
