package io.scopecast.engine.cell;

import io.scopecast.core.Version;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.space.Space;
import io.scopecast.engine.protocol.LayerSet;
import java.util.ArrayList;
import java.util.List;

/**
 * Passes queries to the data server, and adds to each reply what changed since the client's
 * version. The client can then move its whole cache up to the reply's revision at once; otherwise
 * its next hit would take it back to an earlier one. A check that the log can confirm goes no
 * further.
 */
final class QueryRelay implements QueryApi {
  private static final int MAX_EARLY_REPLIES = 100_000;

  /** A reply from a revision that the log has not yet reached here. */
  private record EarlyReply(
      QueryRequest request,
      LayerSet readable,
      QueryReply reply,
      Sink<QueryReply> sink,
      long arrivedAt) {}

  private final QueryApi dataServer;
  private final EventLoop loop;
  private final LogFollower follower;
  private final ViewsInUse views;
  private final Replies replies;
  private final long patienceNanos;

  /** Confined to the loop. */
  private final List<EarlyReply> early = new ArrayList<>();

  QueryRelay(
      QueryApi dataServer,
      EventLoop loop,
      LogFollower follower,
      ViewsInUse views,
      Space space,
      CellSettings settings) {
    this.dataServer = dataServer;
    this.loop = loop;
    this.follower = follower;
    this.views = views;
    this.replies = new Replies(space, settings.reportBytes());
    this.patienceNanos = settings.patienceNanos();
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> sink) {
    return query(request, LayerSet.ALL, sink);
  }

  /** What the reply tells of changes keeps to the readable layers. */
  Cancellable query(QueryRequest request, LayerSet readable, Sink<QueryReply> sink) {
    QueryRequest.Terms terms = request.terms();
    if (request.since() == null && terms.equals(QueryRequest.Terms.NONE)) {
      return dataServer.query(request, sink);
    }
    if (terms.interest() != null) {
      views.note(terms.interest());
    }
    KnownLog known = follower.known();
    QueryReply confirmed =
        known == null ? null : replies.confirm(request, known.seenBy(readable), loop.nanoTime());
    if (confirmed != null) {
      sink.send(confirmed);
      return Cancellable.NOTHING;
    }
    return dataServer.query(
        request.with(QueryRequest.Terms.NONE),
        Sink.of(
            reply -> {
              if (!tryDeliver(request, readable, reply, sink)) {
                loop.execute(
                    () -> hold(new EarlyReply(request, readable, reply, sink, loop.nanoTime())));
              }
            },
            sink::fail));
  }

  /** Delivers the replies that the log has caught up with, and gives up on the oldest. */
  void release() {
    early.removeIf(this::settle);
  }

  private void hold(EarlyReply reply) {
    if (early.size() >= MAX_EARLY_REPLIES) {
      reply.sink().fail(CellHost.dataServerLost());
    } else if (!settle(reply)) {
      early.add(reply);
    }
  }

  private boolean settle(EarlyReply held) {
    if (tryDeliver(held.request(), held.readable(), held.reply(), held.sink())) {
      return true;
    }
    boolean expired = loop.nanoTime() - held.arrivedAt() > patienceNanos;
    if (expired) {
      held.sink().fail(CellHost.dataServerLost());
    }
    return expired;
  }

  private boolean tryDeliver(
      QueryRequest request, LayerSet readable, QueryReply reply, Sink<QueryReply> sink) {
    if (request.since() == null) {
      sink.send(replies.trim(request, reply));
      return true;
    }
    KnownLog known = follower.known();
    Version version = reply.version();
    if (known == null
        || known.log().lineage().epoch() != version.epoch()
        || known.log().head() < version.revision()) {
      return false;
    }
    sink.send(
        replies
            .trim(request, reply)
            .withCatchUp(replies.catchUp(request, known.seenBy(readable), version.revision())));
    return true;
  }
}
