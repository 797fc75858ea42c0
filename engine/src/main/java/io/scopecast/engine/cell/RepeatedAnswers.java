package io.scopecast.engine.cell;

import io.scopecast.core.Version;
import io.scopecast.core.internal.answer.Ranking;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.query.Head;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stands before a remote data server, and repeats those of its answers that the log shows to be
 * still true.
 *
 * <p>The log lags a little, so it alone would hide a write from the writer's next query. Each
 * repeat therefore waits for the data server's latest version, asked for after the query arrived.
 * All queries that arrive during one such exchange share the next, as reads do under Raft's read
 * index. Any thread may call it.
 */
final class RepeatedAnswers implements QueryApi {
  private static final int MAX_WAITING = 50_000;

  /** An exchange that is older at the end of a report interval is taken for lost. */
  private static final long PATIENCE_NANOS = Duration.ofMillis(500).toNanos();

  private static final QueryRequest HEAD = new QueryRequest(new Head(), new Position(0, 0));

  private final QueryApi dataServer;
  private final Space space;
  private final EventLoop clock;
  private final Supplier<@Nullable KnownLog> log;
  private final AnswerShelf shelf;
  private final LongAdder repeats = new LongAdder();
  private List<Waiting> waiting = new ArrayList<>();
  private @Nullable Round round;

  RepeatedAnswers(
      QueryApi dataServer,
      Space space,
      EventLoop clock,
      Supplier<@Nullable KnownLog> log,
      long maxBytes) {
    this.dataServer = dataServer;
    this.space = space;
    this.clock = clock;
    this.log = log;
    this.shelf = new AnswerShelf(space, maxBytes);
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> sink) {
    if (!(request.question() instanceof Query query) || !isWorthKeeping(query)) {
      return dataServer.query(request, sink);
    }
    AnswerShelf.Entry entry = shelf.find(query, request.position());
    if (entry != null && keepUp(entry)) {
      Waiting repeat = new Waiting(query, request, entry, sink);
      if (enqueue(repeat)) {
        startRound();
        return repeat;
      }
    }
    return fetch(query, request, sink);
  }

  long repeats() {
    return repeats.sum();
  }

  /** Gives up on an exchange that is overdue. */
  void supervise() {
    Round current;
    synchronized (this) {
      current = round;
    }
    if (current != null && clock.nanoTime() - current.startedAt > PATIENCE_NANOS) {
      current.end(null);
      current.call.cancel();
    }
  }

  /** A cell value depends on the caller's hints, and a fixed place is seldom asked about twice. */
  private static boolean isWorthKeeping(Query query) {
    return query instanceof Query.Nearest
        || query instanceof Query.Zones
        || query instanceof Query.Vicinity;
  }

  private Cancellable fetch(Query query, QueryRequest request, Sink<QueryReply> sink) {
    return dataServer.query(
        request,
        Sink.of(
            reply -> {
              // A warning depends on the whole layer, and the nearest zones would have to be
              // measured again.
              if (reply.warnings().isEmpty()
                  && !(reply.answer().scope() instanceof Scope.Spot)
                  && (query instanceof Query.Vicinity || reply.answer().borders().isEmpty())) {
                shelf.put(query, request.position(), reply);
              }
              sink.send(reply);
            },
            sink::fail));
  }

  /**
   * Extends an entry's truth to the head of the log. Returns false if it may have been altered by
   * then.
   */
  private boolean keepUp(AnswerShelf.Entry entry) {
    KnownLog known = log.get();
    if (known == null || known.log().lineage().epoch() != entry.trueFrom.epoch()) {
      return false;
    }
    long until = entry.trueUntil;
    if (until < known.log().head()) {
      if (!known.index().isQuiet(space, entry.layerId, entry.answer.reach(), until)) {
        return false;
      }
      entry.trueUntil = known.log().head();
    }
    return true;
  }

  private synchronized boolean enqueue(Waiting repeat) {
    return waiting.size() < MAX_WAITING && waiting.add(repeat);
  }

  private void startRound() {
    Round next;
    synchronized (this) {
      if (round != null || waiting.isEmpty()) {
        return;
      }
      next = new Round(waiting);
      round = next;
      waiting = new ArrayList<>();
    }
    next.call = dataServer.query(HEAD, Sink.of(next::end, failure -> next.end(null)));
  }

  /** One request for the latest version, and the queries that wait for it. */
  private final class Round {
    final long startedAt = clock.nanoTime();
    final List<Waiting> queries;
    volatile Cancellable call = Cancellable.NOTHING;

    Round(List<Waiting> queries) {
      this.queries = queries;
    }

    /** Without a head, each query gets the data server's own answer or failure. */
    void end(@Nullable QueryReply head) {
      synchronized (RepeatedAnswers.this) {
        if (!equals(round)) {
          return;
        }
        round = null;
      }
      startRound();
      queries.forEach(query -> query.settle(head));
    }
  }

  /** A query whose answer is at hand. */
  private final class Waiting implements Cancellable {
    private final Query query;
    private final QueryRequest request;
    private final AnswerShelf.Entry entry;
    private final Sink<QueryReply> sink;
    private volatile Cancellable call = Cancellable.NOTHING;
    private volatile boolean cancelled;

    Waiting(Query query, QueryRequest request, AnswerShelf.Entry entry, Sink<QueryReply> sink) {
      this.query = query;
      this.request = request;
      this.entry = entry;
      this.sink = sink;
    }

    @Override
    public void cancel() {
      cancelled = true;
      call.cancel();
    }

    void settle(@Nullable QueryReply head) {
      if (cancelled) {
        return;
      }
      if (head != null && holdsAt(head.version())) {
        repeats.increment();
        sink.send(
            new QueryReply(
                entry.layerId, arranged(), List.of(), head.version(), head.ageNanos(), null));
      } else {
        call = fetch(query, request, sink);
      }
    }

    private boolean holdsAt(Version latest) {
      Version since = request.since();
      return (since == null || isAtOrBefore(since, latest))
          && isAtOrBefore(entry.trueFrom, latest)
          && keepUp(entry)
          && latest.revision() <= entry.trueUntil;
    }

    private ScopedAnswer arranged() {
      ScopedAnswer answer = entry.answer;
      return query instanceof Query.Nearest && answer.features().size() > 1
          ? answer.withFeatures(Ranking.of(space, answer, request.position()).features())
          : answer;
    }
  }

  private static boolean isAtOrBefore(Version version, Version other) {
    return version.epoch() == other.epoch() && version.revision() <= other.revision();
  }
}
