package io.scopecast.core.cell;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.Version;
import io.scopecast.core.log.Tile;
import io.scopecast.core.protocol.DataApi;
import io.scopecast.core.protocol.QueryApi;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.protocol.Sink;
import io.scopecast.core.report.ChangeList;
import io.scopecast.core.report.Invalidation;
import io.scopecast.core.space.Space;
import io.scopecast.core.time.Cancellable;
import io.scopecast.core.time.EventLoop;
import java.util.ArrayList;
import java.util.List;

/**
 * Passes queries to the data server, and adds to each reply what changed since the client's
 * version. The client can then move its whole cache up to the reply's revision at once; otherwise
 * its next hit would take it back to an earlier one.
 */
final class QueryRelay implements QueryApi {
  private static final int MAX_EARLY_REPLIES = 100_000;

  /** A reply from a revision that the log has not yet reached here. */
  private record EarlyReply(
      QueryRequest request, QueryReply reply, Sink<QueryReply> sink, long arrivedAt) {}

  private final DataApi dataServer;
  private final EventLoop loop;
  private final LogFollower follower;
  private final Space space;
  private final int reportBytes;
  private final long patienceNanos;

  /** Confined to the loop. */
  private final List<EarlyReply> early = new ArrayList<>();

  QueryRelay(
      DataApi dataServer,
      EventLoop loop,
      LogFollower follower,
      Space space,
      CellSettings settings) {
    this.dataServer = dataServer;
    this.loop = loop;
    this.follower = follower;
    this.space = space;
    this.reportBytes = settings.reportBytes();
    this.patienceNanos = settings.patienceNanos();
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> sink) {
    if (request.since() == null) {
      return dataServer.query(request, sink);
    }
    return dataServer.query(
        request,
        Sink.of(
            reply -> {
              if (!tryDeliver(request, reply, sink)) {
                loop.execute(() -> hold(new EarlyReply(request, reply, sink, loop.nanoTime())));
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
    if (tryDeliver(held.request(), held.reply(), held.sink())) {
      return true;
    }
    boolean expired = loop.nanoTime() - held.arrivedAt() > patienceNanos;
    if (expired) {
      held.sink().fail(CellHost.dataServerLost());
    }
    return expired;
  }

  private boolean tryDeliver(QueryRequest request, QueryReply reply, Sink<QueryReply> sink) {
    KnownLog known = follower.known();
    Version version = reply.version();
    if (known == null
        || known.log().lineage().epoch() != version.epoch()
        || known.log().head() < version.revision()) {
      return false;
    }
    long since = requireNonNull(request.since()).revision();
    if (since == version.revision()) {
      sink.send(reply);
    } else if (since < known.log().floor()) {
      sink.send(reply.withCatchUp(new Invalidation.Reset(version.revision())));
    } else {
      ChangeList changes = ChangeList.of(known.log(), since, version.revision());
      sink.send(
          reply.withCatchUp(changes.within(reportBytes, Tile.focus(space, request.position()))));
    }
    return true;
  }
}
