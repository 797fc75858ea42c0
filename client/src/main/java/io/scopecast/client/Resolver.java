package io.scopecast.client;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
import io.scopecast.core.time.Backoff;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Answers a client's queries, from its cache or from a server. Callers hold the client's lock. */
final class Resolver implements Attachment.Observer {
  private static final int MAX_PENDING = 1_024;

  final Motion motion;
  final ScopeCache cache;
  final Watermark watermark;
  final Attachment attachment;
  private final Setup setup;
  private final LockedLoop loop;
  private final Runnable afterProgress;
  private final List<PendingQuery> pending = new ArrayList<>();
  private int awaitingReplies;
  private boolean closed;

  Resolver(Setup setup, LockedLoop loop, Runnable afterProgress) {
    this.setup = setup;
    this.loop = loop;
    this.afterProgress = afterProgress;
    this.motion = new Motion(setup.space());
    this.cache = new ScopeCache(setup, motion);
    this.watermark =
        new Watermark(
            setup.space(),
            cache,
            setup.listener(),
            advance -> pending.forEach(call -> onAdvance(call, advance)));
    this.attachment = new Attachment(setup, loop, watermark, this);
  }

  void moveTo(Position position, @Nullable Velocity velocity) {
    checkOpen();
    setup.space().check(position);
    motion.moveTo(position, velocity, loop.nanoTime());
    attachment.moveTo(position);
  }

  void setOnline(boolean online) {
    checkOpen();
    attachment.setOnline(online);
    onProgress();
  }

  /** The answer, if one scoped entry can give it at once. */
  @Nullable Answer fromCache(Query query, Freshness freshness) {
    checkOpen();
    long now = loop.nanoTime();
    Whereabouts here = attachment.locate(motion.position());
    ScopedEntry entry =
        watermark.vouchedAt() >= freshness.threshold(now) ? cache.find(query, here) : null;
    if (entry == null) {
      return null;
    }
    cache.onAccess(entry, now);
    Answer answer = answer(entry.at(setup.space(), here), true, now);
    setup.listener().onAnswer(query, answer, 0);
    return answer;
  }

  /**
   * Starts on a query. The result is completed under the lock, perhaps before this returns.
   *
   * @param at null for wherever the client is when the answer is given
   */
  CompletableFuture<Answer> start(
      Query query, Freshness freshness, PendingQuery.Purpose purpose, @Nullable Position at) {
    checkOpen();
    Lookup lookup =
        query instanceof Query.Within within
            ? new RangeLookup(setup, cache, within, at != null ? at : motion.position())
            : new ScopedLookup(setup, cache, query, purpose != PendingQuery.Purpose.LOOK_AHEAD);
    PendingQuery call = new PendingQuery(query, freshness, purpose, at, lookup, loop.nanoTime());
    if (pending.size() >= MAX_PENDING) {
      fail(call, ScopecastException.Code.RESOURCE_EXHAUSTED, MAX_PENDING + " queries are waiting");
      return call.result;
    }
    pending.add(call);
    advance(call);
    if (!call.result.isDone()) {
      setDeadline(call);
    }
    return call.result;
  }

  void close() {
    closed = true;
    attachment.setOnline(false);
    for (PendingQuery call : List.copyOf(pending)) {
      fail(call, ScopecastException.Code.CANCELLED, "the client was closed");
    }
  }

  @Override
  public void onDetached(boolean handingOff) {
    for (PendingQuery call : pending) {
      if (handingOff && call.requestedAt != null) {
        setup.listener().onCrossing(call.query, ++call.handoffs);
      }
      withdraw(call);
    }
    if (handingOff && setup.locationScheme() == LocationScheme.NSI) {
      cache.clear();
    }
  }

  @Override
  public boolean wantsScopeNumbers() {
    return setup.locationScheme() == LocationScheme.ISI || cache.needsScopeNumbers();
  }

  @Override
  public void onProgress() {
    if (pending.size() > awaitingReplies) {
      // Advancing one call may end it and start others, so go through a copy.
      List.copyOf(pending).forEach(this::advance);
    }
    afterProgress.run();
  }

  /** Does whatever the query can do next: finish, ask a server, or go on waiting. */
  private void advance(PendingQuery call) {
    // A reply is coming, and will be looked at then. Finishing may also have ended other calls.
    if (call.requestedAt != null || call.result.isDone()) {
      return;
    }
    Whereabouts here = attachment.locate(call.pinnedAt != null ? call.pinnedAt : motion.position());
    boolean answerable = call.lookup.isAnswerable(here);
    Freshness.Mode mode = call.freshness.mode();
    if (answerable && watermark.vouchedAt() >= call.threshold()) {
      finish(call);
    } else if (mode == Freshness.Mode.OFFLINE && attachment.isDown()) {
      if (call.lookup.hasPart()) {
        finish(call);
      } else {
        fail(
            call, ScopecastException.Code.UNAVAILABLE, "offline, and the cache has no answer here");
      }
    } else if (attachment.isRefused()) {
      ScopecastException refusal = requireNonNull(attachment.lastFailure());
      fail(call, refusal.code(), refusal.getMessage());
    } else if (call.attempt == null && attachment.isAttached()) {
      askOrWait(call, here.position(), answerable);
    }
  }

  private void askOrWait(PendingQuery call, Position position, boolean stale) {
    if (stale && attachment.hurryFor(call.freshness)) {
      return;
    }
    // A strict answer, or one just fetched, waits for a report to vouch for it.
    if (!stale || (call.freshness.mode() != Freshness.Mode.STRICT && !call.lookup.isFetched())) {
      ask(call, position, stale);
    }
  }

  private void ask(PendingQuery call, Position position, boolean stale) {
    // Within the handoff margin the client is in a cell that it has no report of. A value that it
    // holds may be true there too, and a welcome costs less than a query for each layer.
    boolean needsCell =
        !stale
            && call.pinnedAt == null
            && call.query instanceof Query.CellValue
            && cache.hasAnswersTo(call.query);
    if (needsCell && attachment.handOffIfUnlocated()) {
      return;
    }
    if (!call.missed && call.purpose == PendingQuery.Purpose.CALL) {
      setup
          .listener()
          .onMiss(call.query, stale ? MissCause.STALE : cache.explainMiss(call.query, position));
    }
    // Waiting for a twin's reply is tried once, since the cache may not keep that reply.
    boolean waits =
        !call.missed
            && pending.size() > 1
            && pending.stream()
                .anyMatch(
                    other -> position.equals(other.requestedAt) && other.query.equals(call.query));
    call.missed = true;
    if (!waits) {
      send(call, position);
    }
  }

  private void send(PendingQuery call, Position position) {
    QueryRequest request =
        new QueryRequest(
            call.lookup.question(),
            position,
            watermark.version(),
            new QueryRequest.Hints(
                setup.locationScheme(),
                motion.velocity(),
                call.handoffs,
                cache.sharedScopesAround(position)));

    call.requestedAt = position;
    awaitingReplies++;
    setup.listener().onRequest(call.query);
    long sentAt = loop.nanoTime();
    call.attempt =
        loop.<QueryReply>call(
            sink -> attachment.service().query(request, sink),
            reply -> onReply(call, request, reply, sentAt),
            failure -> onFailure(call, failure));
  }

  private void onReply(PendingQuery call, QueryRequest request, QueryReply reply, long sentAt) {
    if (reply.catchUp() != null) {
      watermark.advance(reply.catchUp());
    }
    Version now = requireNonNull(watermark.version());
    long revision = reply.version().revision();
    if (reply.version().epoch() != now.epoch()
        || revision > now.revision()
        || revision < requireNonNull(request.since()).revision()) {
      attachment.restart(
          new ScopecastException(
              ScopecastException.Code.ABORTED, "an answer does not fit the cache's version"));
      return;
    }
    watermark.vouch(sentAt - reply.ageNanos());
    try {
      // The query may have given up on this reply during the advance above.
      if (call.requestedAt != null) {
        call.lookup.accept(
            request,
            reply,
            attachment.locate(request.position()),
            (entry, since) -> call.isOvertaken(setup.space(), entry, since));
      }
    } catch (RuntimeException e) {
      fail(call, ScopecastException.of(e).code(), ScopecastException.of(e).getMessage());
    }
    call.attempt = null;
    withdraw(call);
    onProgress();
  }

  private void onFailure(PendingQuery call, ScopecastException failure) {
    withdraw(call);
    call.lastFailure = failure;
    switch (failure.code()) {
      case ABORTED -> attachment.restart(failure);
      case UNAVAILABLE -> {
        if (call.backoff == null) {
          call.backoff = new Backoff(setup.random());
        }
        call.attempt =
            loop.schedule(
                call.backoff.nextNanos(),
                () -> {
                  withdraw(call);
                  advance(call);
                });
      }
      default -> fail(call, failure.code(), failure.getMessage());
    }
    onProgress();
  }

  private void setDeadline(PendingQuery call) {
    long timeout = setup.timeoutNanos();
    if (!attachment.isSlowToNotice()) {
      call.deadline = loop.schedule(timeout, () -> timeOut(call));
      return;
    }
    call.deadline =
        loop.schedule(
            timeout / 4,
            () -> {
              call.deadline = loop.schedule(timeout - timeout / 4, () -> timeOut(call));
              attachment.doubt(timeout / 4);
            });
  }

  private void timeOut(PendingQuery call) {
    ScopecastException cause =
        call.lastFailure != null ? call.lastFailure : attachment.lastFailure();
    String why = attachment.isDown() ? ": the client is offline" : "";
    fail(
        call,
        ScopecastException.Code.DEADLINE_EXCEEDED,
        "no fresh answer within %d ms%s"
            .formatted(
                setup.timeoutNanos() / 1_000_000, cause == null ? why : ": " + cause.getMessage()));
  }

  private void finish(PendingQuery call) {
    end(call);
    long now = loop.nanoTime();
    Answer answer = answer(call.lookup.take(now), !call.missed, now);
    if (call.purpose == PendingQuery.Purpose.CALL) {
      setup.listener().onAnswer(call.query, answer, now - call.askedAt);
    }
    call.result.complete(answer);
  }

  private void fail(PendingQuery call, ScopecastException.Code code, String message) {
    end(call);
    call.result.completeExceptionally(new ScopecastException(code, message));
  }

  private void onAdvance(PendingQuery call, Watermark.Advance advance) {
    if (!call.keepsUpWith(advance)) {
      withdraw(call);
    }
  }

  private void withdraw(PendingQuery call) {
    awaitingReplies -= call.requestedAt == null ? 0 : 1;
    call.forgetAttempt();
  }

  private void end(PendingQuery call) {
    withdraw(call);
    call.deadline.cancel();
    pending.remove(call);
  }

  private Answer answer(Found found, boolean fromCache, long now) {
    return new Answer(
        found.features(),
        found.scope(),
        found.position(),
        requireNonNull(watermark.version()),
        Duration.ofNanos(watermark.ageNanos(now)),
        fromCache,
        found.missing());
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("the client is closed");
    }
  }
}
