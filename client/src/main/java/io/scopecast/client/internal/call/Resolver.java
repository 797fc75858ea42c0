package io.scopecast.client.internal.call;

import io.scopecast.client.Answer;
import io.scopecast.client.MissCause;
import io.scopecast.client.internal.Alarm;
import io.scopecast.client.internal.LockedLoop;
import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.cache.Advance;
import io.scopecast.client.internal.cache.CacheEntry;
import io.scopecast.client.internal.cache.CachingRules;
import io.scopecast.client.internal.cache.ClientPosition;
import io.scopecast.client.internal.cache.Found;
import io.scopecast.client.internal.cache.Lookup;
import io.scopecast.client.internal.cache.ScopeCache;
import io.scopecast.client.internal.cache.ScopedEntry;
import io.scopecast.client.internal.cache.Watermark;
import io.scopecast.client.internal.link.Attachment;
import io.scopecast.client.internal.link.Demand;
import io.scopecast.client.internal.link.Link;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers a client's queries, from its cache or from a server. Callers hold the client's lock. */
public final class Resolver {
  private static final int MAX_PENDING = 1_024;

  private final Setup setup;
  private final LockedLoop loop;
  private final Motion motion;
  private final ScopeCache cache;
  private final Watermark watermark;
  private final Attachment attachment;
  private final Demand demand;
  private final Link link;
  private final Upkeep upkeep;
  private final Exchanges exchanges;
  private final Lookups lookups;
  private final Runnable onProgress;
  private final Alarm deadlines;
  private final List<PendingQuery> pending = new ArrayList<>();
  private int awaitingReplies;
  private boolean closed;

  /** {@code onProgress} hears whenever a call has been answered by a server, or has failed. */
  Resolver(
      Setup setup,
      LockedLoop loop,
      Attachment.Parts parts,
      Attachment attachment,
      ScopeCache cache,
      Runnable onProgress) {
    this.setup = setup;
    this.loop = loop;
    this.motion = parts.motion();
    this.cache = cache;
    this.watermark = parts.watermark();
    this.attachment = attachment;
    this.demand = parts.demand();
    this.link = parts.link();
    this.upkeep = new Upkeep(setup, parts, attachment, this::start);
    this.exchanges = new Exchanges(setup, cache, parts);
    this.lookups = new Lookups(setup, cache, motion);
    this.onProgress = onProgress;
    this.deadlines = new Alarm(loop, this::checkDeadlines);
  }

  /** The answer, if one scoped entry can give it at once. */
  public @Nullable Answer fromCache(Query query, StalenessBound freshness) {
    checkOpen();
    long now = loop.nanoTime();
    ClientPosition here = attachment.locate(motion.position());
    ScopedEntry entry =
        watermark.vouchedAt() >= freshness.threshold(now) ? cache.find(query, here) : null;
    if (entry == null) {
      return null;
    }
    cache.onAccess(entry, now);
    Answer answer = entry.at(setup.space(), here).answer(watermark, true, now);
    setup.listener().onAnswer(query, answer, 0);
    upkeep.onHit(entry, freshness, now);
    return answer;
  }

  /**
   * Starts on a query. The result is completed under the lock, perhaps before this returns.
   *
   * @param at null for wherever the client is when the answer is given
   */
  public CompletableFuture<Answer> ask(
      Query query, StalenessBound freshness, Purpose purpose, @Nullable Position at) {
    return start(query, freshness, purpose, at).result;
  }

  PendingQuery start(
      Query query, StalenessBound freshness, Purpose purpose, @Nullable Position at) {
    checkOpen();
    if (purpose.isCall() && freshness.mode() == StalenessBound.Mode.OFFLINE) {
      exchanges.onOfflineUse();
    }
    Lookup lookup =
        lookups.start(query, purpose, attachment.locate(at != null ? at : motion.position()));
    PendingQuery call = new PendingQuery(query, freshness, purpose, at, lookup, loop.nanoTime());
    if (pending.size() >= MAX_PENDING) {
      fail(call, ScopecastException.Code.RESOURCE_EXHAUSTED, MAX_PENDING + " queries are waiting");
      return call;
    }
    pending.add(call);
    advance(call);
    if (!call.result.isDone()) {
      call.deadline = call.askedAt + setup.timeoutNanos() / 4;
      deadlines.ringBy(call.deadline);
    }
    return call;
  }

  void close() {
    closed = true;
    deadlines.cancel();
    failAll(ScopecastException.Code.CANCELLED, "the client was closed");
  }

  void failAll(ScopecastException.Code code, String message) {
    List.copyOf(pending).forEach(call -> fail(call, code, message));
  }

  /** The application has shown that it wants the cache when there is no network. */
  void onOfflineUse() {
    exchanges.onOfflineUse();
  }

  /** Whatever was sent is abandoned. */
  void withdrawAll(boolean handingOff) {
    for (PendingQuery call : pending) {
      if (handingOff && call.requestedAt != null) {
        setup.listener().onCrossing(call.query, ++call.handoffs);
      }
      withdraw(call);
    }
  }

  void onAdvance(Advance advance) {
    for (PendingQuery call : pending) {
      if (!call.keepsUpWith(advance)) {
        withdraw(call);
      }
    }
  }

  /** The entries in the hands of calls. */
  Stream<CacheEntry> dependencies() {
    return pending.stream().flatMap(call -> call.lookup.dependencies());
  }

  void advanceAll() {
    if (pending.size() > awaitingReplies) {
      // Advancing one call may end it and start others, so go through a copy.
      List.copyOf(pending).forEach(this::advance);
    }
  }

  /** Does whatever the query can do next: finish, ask a server, or go on waiting. */
  private void advance(PendingQuery call) {
    // A reply is coming, and will be looked at then. Finishing may also have ended other calls.
    if (call.requestedAt != null || call.result.isDone()) {
      return;
    }
    ClientPosition here =
        attachment.locate(call.pinnedAt != null ? call.pinnedAt : motion.position());
    boolean answerable = call.lookup.isAnswerable(here);
    StalenessBound.Mode mode = call.freshness.mode();
    if (answerable && watermark.vouchedAt() >= call.threshold()) {
      finish(call);
    } else if (mode == StalenessBound.Mode.OFFLINE && !link.isUp()) {
      if (call.lookup.hasPart()) {
        finish(call);
      } else {
        fail(
            call, ScopecastException.Code.UNAVAILABLE, "offline, and the cache has no answer here");
      }
    } else if (call.attempt == null && link.isUp()) {
      askOrWait(call, here, answerable);
    }
  }

  private void askOrWait(PendingQuery call, ClientPosition here, boolean stale) {
    if (!attachment.isOpen()) {
      // Queries wait for a welcome, which the client may have no other reason to ask for.
      attachment.review();
      if (!attachment.isSubscribed()) {
        awaitReports(call);
      }
    } else if (stale
        && (call.freshness.mode() == StalenessBound.Mode.STRICT || call.lookup.isFetched())) {
      // A strict answer, or one just fetched, waits for a report to vouch for it.
      awaitReports(call);
    } else {
      askServer(call, here, stale);
    }
  }

  private void awaitReports(PendingQuery call) {
    hurry(call);
    attachment.review();
  }

  private void hurry(PendingQuery call) {
    if (!call.hurries) {
      call.hurries = true;
      demand.beginWait();
    }
  }

  private void askServer(PendingQuery call, ClientPosition here, boolean stale) {
    Position position = here.position();
    // Within the handoff margin the client is in a cell that it has no report of. A value that it
    // holds may be true there too, and a welcome costs less than a query for each layer.
    boolean needsCell =
        !stale
            && call.pinnedAt == null
            && CachingRules.of(call.query).holdsInCells()
            && cache.hasAnswersTo(call.query);
    if (needsCell && attachment.handOffIfUnlocated()) {
      return;
    }
    if (!call.missed && call.purpose.isCall()) {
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
      send(call, here);
    }
  }

  private void send(PendingQuery call, ClientPosition here) {
    Exchanges.Sent sent = exchanges.begin(call, here, attachment.isSubscribed(), loop.nanoTime());
    call.requestedAt = here.position();
    awaitingReplies++;
    call.attempt =
        loop.<QueryReply>call(
            sink -> link.service().query(sent.request(), sink),
            reply -> onReply(call, sent, reply),
            failure -> onFailure(call, failure));
  }

  private void onReply(PendingQuery call, Exchanges.Sent sent, QueryReply reply) {
    if (!exchanges.catchUp(sent, reply)) {
      attachment.onEpochChange(
          new ScopecastException(
              ScopecastException.Code.ABORTED, "an answer does not fit the cache's version"));
      return;
    }
    attachment.onReply();
    try {
      // The query may have given up on this reply during the advance above.
      if (call.requestedAt != null) {
        exchanges.accept(call, sent, reply, attachment.locate(sent.request().position()));
      }
    } catch (RuntimeException e) {
      fail(call, Failures.of(e).code(), Failures.of(e).getMessage());
    }
    call.attempt = null;
    withdraw(call);
    onProgress.run();
  }

  private void onFailure(PendingQuery call, ScopecastException failure) {
    withdraw(call);
    call.lastFailure = failure;
    switch (failure.code()) {
      case ABORTED -> attachment.onEpochChange(failure);
      case UNAVAILABLE -> {
        // A subscription shows by itself whether the service is to be left.
        if (attachment.isSubscribed()) {
          retryLater(call);
        } else {
          link.onFailure(failure);
        }
      }
      default -> fail(call, failure.code(), failure.getMessage());
    }
    onProgress.run();
  }

  private void retryLater(PendingQuery call) {
    call.attempt =
        loop.schedule(
            call.nextPauseNanos(setup.random()),
            () -> {
              withdraw(call);
              advance(call);
            });
  }

  private void checkDeadlines() {
    for (PendingQuery call : List.copyOf(pending)) {
      if (!call.result.isDone() && call.deadline <= loop.nanoTime()) {
        if (call.isOverdue) {
          timeOut(call);
        } else {
          call.isOverdue = true;
          // Counting from now leaves a device that has just woken the time to connect again.
          call.deadline = loop.nanoTime() + setup.timeoutNanos() - setup.timeoutNanos() / 4;
          hurry(call);
          attachment.doubt(setup.timeoutNanos() / 4);
        }
      }
    }
    pending.forEach(call -> deadlines.ringBy(call.deadline));
  }

  private void timeOut(PendingQuery call) {
    fail(
        call,
        ScopecastException.Code.DEADLINE_EXCEEDED,
        call.explainTimeout(link, setup.timeoutNanos()));
    onProgress.run();
  }

  private void finish(PendingQuery call) {
    end(call);
    long now = loop.nanoTime();
    Found found;
    try {
      found = call.lookup.take(now);
    } catch (RuntimeException | Error e) {
      // Taking may evict, which runs the application's policy.
      call.result.completeExceptionally(Failures.of(e));
      return;
    }
    call.found = found;
    Answer answer = found.answer(watermark, !call.missed, now);
    if (call.purpose.isCall()) {
      setup.listener().onAnswer(call.query, answer, now - call.askedAt);
      upkeep.onCall(call, found.features(), now);
    }
    call.result.complete(answer);
  }

  private void fail(PendingQuery call, ScopecastException.Code code, String message) {
    end(call);
    call.result.completeExceptionally(new ScopecastException(code, message));
  }

  private void withdraw(PendingQuery call) {
    awaitingReplies -= call.requestedAt == null ? 0 : 1;
    call.forgetAttempt();
  }

  private void end(PendingQuery call) {
    withdraw(call);

    pending.remove(call);
    if (call.hurries) {
      call.hurries = false;
      demand.endWait(loop.nanoTime());
    }
  }

  void checkOpen() {
    if (closed) {
      throw new IllegalStateException("the client is closed");
    }
  }
}
