package io.scopecast.serverwire;

import io.scopecast.auth.Credentials;
import io.scopecast.core.Version;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.protocol.LogUpdate;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Several replicas as one. Queries go to the one whose log is followed, for as long as it vouches.
 */
public final class DataServers implements DataApi, AutoCloseable {
  private static final long SILENCE_NANOS = Duration.ofSeconds(1).toNanos();

  private final List<RemoteDataServer> replicas;
  private volatile int current;
  private volatile long lastVouch = EventLoop.NEVER;
  private volatile long heardAt = System.nanoTime();

  public DataServers(List<String> addresses, Credentials credentials) {
    this.replicas =
        addresses.stream().map(address -> new RemoteDataServer(address, credentials)).toList();
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
    return replicas.get(current).query(request, reply);
  }

  @Override
  public Cancellable locate(int grid, int cell, Version since, Sink<LocationReport> reply) {
    return replicas.get(current).locate(grid, cell, since, reply);
  }

  /**
   * A follower calls this again when its stream breaks or falls silent, which is the time to
   * switch.
   */
  @Override
  public synchronized Cancellable follow(@Nullable Version since, Sink<LogUpdate> updates) {
    if (System.nanoTime() - heardAt > SILENCE_NANOS && replicas.size() > 1) {
      RemoteDataServer abandoned = replicas.get(current);
      current = (current + 1) % replicas.size();
      abandoned.failQueries();
    }
    RemoteDataServer replica = replicas.get(current);
    return replica.follow(
        since,
        Sink.of(
            update -> {
              if (update.vouchedAtNanos() != lastVouch) {
                lastVouch = update.vouchedAtNanos();
                heardAt = System.nanoTime();
              }
              updates.send(update);
            },
            failure -> {
              // A refused connection needs no wait to be believed.
              if (failure.getCause() instanceof IOException) {
                heardAt = System.nanoTime() - 2 * SILENCE_NANOS;
              }
              updates.fail(failure);
            }));
  }

  @Override
  public void close() {
    replicas.forEach(RemoteDataServer::close);
  }
}
