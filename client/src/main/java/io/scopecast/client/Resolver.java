package io.scopecast.client;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
import io.scopecast.core.time.Backoff;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers a client's queries, from its cache or from a server. Callers hold the client's lock. */
final class Resolver implements Attachment.Observer, Link.Observer, Interests.Dependents {
  private static final int MAX_PENDING = 1_024;

  final Motion motion;
  final ScopeCache cache;
  final Watermark watermark;
  final Attachment attachment;
  final Watches watches;

  private final Setup setup;
  private final LockedLoop loop;

  private final Demand demand;
  private final Upkeep upkeep;
  private final Link link;
  private final Exchanges exchanges;
  private final RangeMargins margins;
  private final List<PendingQuery> pending = new ArrayList<>();
  private int awaitingReplies;

  private boolean closed;

  Resolver(Setup setup, LockedLoop loop) {
    this.setup = setup;
    this.loop = loop;
    this.motion = new Motion(setup.space());
    Savings savings = new Savings();
    this.demand = new Demand(setup, savings);
    Interests interests = new Interests(setup, motion, savings, this);
    this.cache = new ScopeCache(setup, motion, interests::require);
    this.watermark =
        new Watermark(
            setup.space(),
            cache,
            setup.listener(),
            advance -> pending.forEach(call -> onAdvance(call, advance)));
    this.link = new Link(setup, loop, this);
    Attachment.Parts parts =
        new Attachment.Parts(motion, watermark, link, demand, interests, savings);
    this.attachment = new Attachment(setup, loop, parts, this);
    this.exchanges = new Exchanges(setup, cache, parts);
    this.margins = new RangeMargins(setup, motion);
    this.upkeep = new Upkeep(setup, parts, attachment, this::start);
    this.watches = new Watches(setup, loop, parts, attachment, this::start);
  }

  void moveTo(Position position, @Nullable Velocity velocity) {
    checkOpen();
    setup.space().check(position);
    motion.moveTo(position, velocity, loop.nanoTime());
    attachment.onMove();
    watches.refresh();
  }

  WatchedQuery watch(Query query, Freshness freshness, Watch.Listener listener) {
    checkOpen();
    return watches.add(query, freshness, listener);
  }

  void setOnline(boolean online) {
    checkOpen();
    link.setOnline(online);
    exchanges.onOfflineUse();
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
    upkeep.onHit(entry, freshness, now);
    return answer;
  }

  /**
   * Starts on a query. The result is completed under the lock, perhaps before this returns.
   *
   * @param at null for wherever the client is when the answer is given
   */
  PendingQuery start(
      Query query, Freshness freshness, PendingQuery.Purpose purpose, @Nullable Position at) {
    checkOpen();
    if (purpose.isCall() && freshness.mode() == Freshness.Mode.OFFLINE) {
      exchanges.onOfflineUse();
    }
    Lookup lookup =
        query instanceof Query.Within within
            ? new RangeLookup(setup, cache, margins, within, at != null ? at : motion.position())
            : new ScopedLookup(setup, cache, query, purpose != PendingQuery.Purpose.LOOK_AHEAD);
    PendingQuery call = new PendingQuery(query, freshness, purpose, at, lookup, loop.nanoTime());
    if (pending.size() >= MAX_PENDING) {
      fail(call, ScopecastException.Code.RESOURCE_EXHAUSTED, MAX_PENDING + " queries are waiting");
      return call;
    }
    pending.add(call);
    advance(call);
    if (!call.result.isDone()) {
      setDeadline(call);
    }
    return call;
  }

  void close() {
    closed = true;
    watches.close();
    link.setOnline(false);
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
  public void onDown() {
    attachment.stop();
    onDetached(false);
  }

  @Override
  public void onChange() {
    onProgress();
  }

  @Override
  public void onRefused(ScopecastException refusal) {
    watches.fail(refusal);
    List.copyOf(pending).forEach(call -> fail(call, refusal.code(), refusal.getMessage()));
  }

  @Override
  public Stream<CacheEntry> entries() {
    return Stream.concat(
        cache.oldestFirst().stream(), pending.stream().flatMap(call -> call.lookup.dependencies()));
  }

  @Override
  public Stream<Dependency> watched() {
    return watches.dependencies();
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
    watches.refresh();
    attachment.review();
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
    } else if (mode == Freshness.Mode.OFFLINE && !link.isUp()) {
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

  private void askOrWait(PendingQuery call, Whereabouts here, boolean stale) {
    if (!attachment.isOpen()) {
      // Queries wait for a welcome, which the client may have no other reason to ask for.
      attachment.review();
      if (!attachment.isSubscribed()) {
        awaitReports(call);
      }
    } else if (stale
        && (call.freshness.mode() == Freshness.Mode.STRICT || call.lookup.isFetched())) {
      // A strict answer, or one just fetched, waits for a report to vouch for it.
      awaitReports(call);
    } else {
      ask(call, here, stale);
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

  private void ask(PendingQuery call, Whereabouts here, boolean stale) {
    Position position = here.position();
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

  private void send(PendingQuery call, Whereabouts here) {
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
    onProgress();
  }

  private void retryLater(PendingQuery call) {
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

  private void setDeadline(PendingQuery call) {
    long timeout = setup.timeoutNanos();
    call.deadline =
        loop.schedule(
            timeout / 4,
            () -> {
              call.deadline = loop.schedule(timeout - timeout / 4, () -> timeOut(call));
              hurry(call);
              attachment.doubt(timeout / 4);
            });
  }

  private void timeOut(PendingQuery call) {
    ScopecastException cause = call.lastFailure != null ? call.lastFailure : link.lastFailure();
    String why = link.isUp() ? "" : ": the client is offline";
    fail(
        call,
        ScopecastException.Code.DEADLINE_EXCEEDED,
        "no fresh answer within %d ms%s"
            .formatted(
                setup.timeoutNanos() / 1_000_000, cause == null ? why : ": " + cause.getMessage()));
    onProgress();
  }

  private void finish(PendingQuery call) {
    end(call);
    long now = loop.nanoTime();
    Found found;
    try {
      found = call.lookup.take(now);
    } catch (RuntimeException | Error e) {
      // Taking may evict, which runs the application's policy.
      call.result.completeExceptionally(ScopecastException.of(e));
      return;
    }
    call.found = found;
    Answer answer = answer(found, !call.missed, now);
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

  private void onAdvance(PendingQuery call, Advance advance) {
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
    if (call.hurries) {
      call.hurries = false;
      demand.endWait(loop.nanoTime());
    }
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
