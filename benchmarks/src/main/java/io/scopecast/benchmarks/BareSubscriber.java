package io.scopecast.benchmarks;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.wire.RemoteCell;
import java.util.List;
import java.util.concurrent.atomic.LongAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * Asks and subscribes as a watch of the library does, but keeps no cache. One process can therefore
 * hold more of these than of real clients, and the server cannot tell the difference.
 */
final class BareSubscriber implements Sink<Notice> {
  private static final int TILES = 4;

  /** What all of them have seen. */
  static final class Tally {
    final LongAccumulator longestGapNanos = new LongAccumulator(Math::max, 0);
    volatile @Nullable ScopecastException failure;
  }

  private final Tally tally;
  private final Runnable onWelcome;
  private long heardAt;

  private BareSubscriber(Tally tally, Runnable onWelcome) {
    this.tally = tally;
    this.onWelcome = onWelcome;
  }

  /** Its two streams last until the channel is shut down. */
  static void join(
      ManagedChannel channel, Query query, Position position, Tally tally, Runnable onWelcome) {
    RemoteCell cell = new RemoteCell(channel, CallOptions.DEFAULT);
    BareSubscriber subscriber = new BareSubscriber(tally, onWelcome);
    cell.query(
        new QueryRequest(query, position),
        Sink.of(
            reply -> cell.subscribe(subscription(query, position, reply), subscriber),
            subscriber::fail));
  }

  /** What the library sends for a watch that has this reply. */
  static Subscription subscription(Query query, Position position, QueryReply reply) {
    View view = new View(reply.layerId(), query.filter(), query.projection());
    Cover reach = Cover.of(Space.EARTH, reply.answer().reach().unwrapped(), TILES);
    Cover near = Cover.of(Space.EARTH, position.boxes(), TILES);
    Interest interest =
        new Interest(
            List.of(new Interest.Part(view, reach, false), new Interest.Part(view, near, true)), 0);
    return new Subscription(
        position, reply.version(), false, true, StalenessBound.DEFAULT.quietNanos(), interest);
  }

  @Override
  public void send(Notice notice) {
    long now = System.nanoTime();
    if (notice instanceof Notice.Welcome) {
      onWelcome.run();
    } else {
      tally.longestGapNanos.accumulate(now - heardAt);
    }
    heardAt = now;
  }

  @Override
  public void fail(ScopecastException failure) {
    tally.failure = failure;
  }
}
