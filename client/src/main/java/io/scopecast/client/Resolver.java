package io.scopecast.client;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.log.Version;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.CellScope;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
import io.scopecast.core.time.Backoff;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Answers a client's queries, from its cache or from a server. Callers hold the client's lock. */
final class Resolver implements Attachment.Observer {
  private static final int MAX_PENDING = 1_024;

  /** A client that outruns its answers gets the next one anyway, marked with its position. */
  private static final int MAX_LATE_ANSWERS = 2;

  private final Setup setup;
  private final LockedLoop loop;
  private final ScopeCache cache;
  private final Watermark watermark;
  private final Attachment attachment;
  private final Set<PendingQuery> pending = new LinkedHashSet<>();
  private final Motion motion;
  private boolean closed;

  Resolver(Setup setup, Object lock) {
    this.setup = setup;
    this.loop = new LockedLoop(setup.loop(), lock);
    this.cache = new ScopeCache(setup.space(), setup.cacheBytes());
    this.watermark =
        new Watermark(
            setup.space(),
            cache,
            setup.listener(),
            advance -> pending.forEach(query -> query.onAdvance(advance)));
    this.attachment = new Attachment(setup, loop, watermark, this);
    this.motion = new Motion(setup.space());
  }

  void moveTo(Position newPosition, @Nullable Velocity velocity) {
    checkOpen();
    setup.space().check(newPosition);
    motion.moveTo(newPosition, velocity, loop.nanoTime());
    attachment.moveTo(newPosition);
  }

  void setOnline(boolean online) {
    checkOpen();
    attachment.setOnline(online);
    onProgress();
  }

  long cacheBytes() {
    return cache.bytes();
  }

  /** The answer, if the cache can give it at once. */
  @Nullable Answer fromCache(Query query, Freshness freshness) {
    checkOpen();
    long now = loop.nanoTime();
    CacheEntry entry = cache.find(query, here());
    return entry != null && watermark.vouchedAt() >= freshness.threshold(now)
        ? give(entry, here(), true, now, now)
        : null;
  }

  /** Starts on a query. The result is completed under the lock. */
  CompletableFuture<Answer> start(Query query, Freshness freshness) {
    PendingQuery call = new PendingQuery(query, freshness, loop.nanoTime());
    if (pending.size() >= MAX_PENDING) {
      fail(call, ScopecastException.Code.RESOURCE_EXHAUSTED, MAX_PENDING + " queries are waiting");
    } else {
      pending.add(call);
      call.deadline = loop.schedule(setup.timeoutNanos(), () -> timeOut(call));
      advance(call);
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
      if (handingOff && call.attempt != null) {
        setup.listener().onCrossing(call.query, ++call.handoffs);
      }
      call.abandon();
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
    if (!pending.isEmpty()) {
      List.copyOf(pending).forEach(this::advance);
    }
  }

  /** Does whatever the query can do next: finish, ask a server, or go on waiting. */
  private void advance(PendingQuery call) {
    boolean fresh = watermark.vouchedAt() >= call.threshold();
    if (call.fetched != null && !isUsable(call, call.fetched)) {
      call.abandon();
    }
    if (call.fetched != null) {
      if (fresh) {
        finish(call, call.fetched.entry(), call.fetched.where());
      }
      return;
    }
    CacheEntry cached = cache.find(call.query, here());
    Freshness.Mode mode = call.freshness.mode();
    if (cached != null && fresh) {
      finish(call, cached, here());
    } else if (mode == Freshness.Mode.OFFLINE && attachment.isDown()) {
      fail(call, ScopecastException.Code.UNAVAILABLE, "offline, and the cache has no answer here");
    } else if (call.attempt == null
        && attachment.isAttached()
        && (cached == null || mode != Freshness.Mode.STRICT)) {
      ask(call, cached == null);
    }
  }

  private void ask(PendingQuery call, boolean missed) {
    // Within the handoff margin the client is in a cell that it has no report of. A value that it
    // holds may be true there too, and a welcome costs less than a query for each layer.
    boolean needsCell =
        missed && call.query instanceof Query.CellValue && cache.hasAnswersTo(call.query);
    if (!needsCell || !attachment.handOffIfUnlocated()) {
      send(call);
    }
  }

  private boolean isUsable(PendingQuery call, PendingQuery.Fetched fetched) {
    return !call.isOvertaken(setup.space(), fetched)
        && (fetched.entry().holds(here()) || ++call.lateAnswers > MAX_LATE_ANSWERS);
  }

  private void send(PendingQuery call) {
    QueryRequest request =
        new QueryRequest(
            call.query,
            motion.position(),
            watermark.version(),
            new QueryRequest.Hints(setup.locationScheme(), motion.velocity(), call.handoffs));
    if (call.requests++ == 0) {
      setup.listener().onMiss(call.query, cache.explainMiss(call.query, here()));
    }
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
    // Without an attempt, the query gave up on this answer during the advance above.
    if (call.attempt != null) {
      CacheEntry entry = new CacheEntry(setup.space(), call.query, reply.layerId(), reply.answer());
      call.attempt = null;
      call.fetched =
          new PendingQuery.Fetched(entry, attachment.locate(request.position()), revision);
      if (call.query instanceof Query.CellValue) {
        CellScope cells = reply.answer().cells();
        setup.listener().onCellScope(cells == null ? LocationScheme.NSI : cells.scheme());
      }
      if (!call.isOvertaken(setup.space(), call.fetched)) {
        cache.put(entry, call.fetched.where());
      }
    }
    onProgress();
  }

  private void onFailure(PendingQuery call, ScopecastException failure) {
    call.abandon();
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
                  call.abandon();
                  advance(call);
                });
      }
      default -> fail(call, failure.code(), failure.getMessage());
    }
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

  private void finish(PendingQuery call, CacheEntry entry, Whereabouts askedAt) {
    end(call);
    Whereabouts at = entry.holds(here()) ? here() : askedAt;
    call.result.complete(give(entry, at, call.requests == 0, call.askedAt, loop.nanoTime()));
  }

  private void fail(PendingQuery call, ScopecastException.Code code, String message) {
    end(call);
    call.result.completeExceptionally(new ScopecastException(code, message));
  }

  private void end(PendingQuery call) {
    call.abandon();
    call.deadline.cancel();
    pending.remove(call);
  }

  private Answer give(CacheEntry entry, Whereabouts at, boolean fromCache, long askedAt, long now) {
    cache.touch(entry);
    Answer answer =
        new Answer(
            entry.answer.features(),
            entry.scopeAt(at),
            at.position(),
            requireNonNull(watermark.version()),
            Duration.ofNanos(now - watermark.vouchedAt()),
            fromCache);
    setup.listener().onAnswer(entry.query, answer, now - askedAt);
    return answer;
  }

  private Whereabouts here() {
    return attachment.locate(motion.position());
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("the client is closed");
    }
  }
}
