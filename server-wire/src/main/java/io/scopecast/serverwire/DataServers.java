package io.scopecast.serverwire;

import io.scopecast.auth.Credentials;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.protocol.LogUpdate;
import io.scopecast.wire.ThreadLoop;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Several replicas as one. Queries go to the one whose log is followed, for as long as it vouches.
 * A query that a replica cannot answer is repeated, so that no caller notices one being replaced.
 */
public final class DataServers implements DataApi, AutoCloseable {
  private static final long SILENCE_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long RETRY_PAUSE_NANOS = Duration.ofMillis(50).toNanos();

  /** Short enough for a client to try another cell service before its own timeout. */
  private static final long RETRY_NANOS = Duration.ofSeconds(2).toNanos();

  private static final int MAX_RETRYING = 50_000;

  private final List<RemoteDataServer> replicas;
  private final ThreadLoop loop = new ThreadLoop("scopecast-retries");
  private final AtomicInteger retrying = new AtomicInteger();
  private volatile int current;

  /** Set until the new replica has been followed, and so has had its chance to speak. */
  private volatile boolean hasJustLeft;

  private volatile long lastVouch = EventLoop.NEVER;
  private volatile long heardAt = loop.nanoTime();

  public DataServers(List<String> addresses, Credentials credentials) {
    this.replicas =
        addresses.stream().map(address -> new RemoteDataServer(address, credentials)).toList();
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
    Attempts attempts = new Attempts(request, reply);
    attempts.next();
    return attempts;
  }

  @Override
  public Cancellable locate(int grid, int cell, Version since, Sink<LocationReport> reply) {
    return replicas.get(current).locate(grid, cell, since, reply);
  }

  /** A follower calls this again when its stream breaks or falls silent. */
  @Override
  public Cancellable follow(@Nullable Version since, Sink<LogUpdate> updates) {
    if (!hasJustLeft && loop.nanoTime() - heardAt > SILENCE_NANOS) {
      RemoteDataServer silent = replicas.get(current);
      leave(current);
      silent.abandon();
    }
    hasJustLeft = false;
    heardAt = loop.nanoTime();
    int followed = current;
    AtomicBoolean isWanted = new AtomicBoolean(true);
    Cancellable call =
        replicas
            .get(followed)
            .follow(
                since,
                Sink.of(
                    update -> {
                      if (update.vouchedAtNanos() != lastVouch) {
                        lastVouch = update.vouchedAtNanos();
                        heardAt = loop.nanoTime();
                      }
                      updates.send(update);
                    },
                    failure -> {
                      // The follower's own cancellation arrives as a failure too, and says nothing
                      // of the replica.
                      if (failure.code() != ScopecastException.Code.ABORTED && isWanted.get()) {
                        leave(followed);
                      }
                      updates.fail(failure);
                    }));
    return () -> {
      isWanted.set(false);
      call.cancel();
    };
  }

  @Override
  public void close() {
    loop.close();
    replicas.forEach(RemoteDataServer::close);
  }

  private synchronized void leave(int replica) {
    if (current == replica) {
      current = (replica + 1) % replicas.size();
      hasJustLeft = true;
    }
  }

  /** One query, and the attempts at it. */
  private final class Attempts implements Sink<QueryReply>, Cancellable {
    private final QueryRequest request;
    private final Sink<QueryReply> reply;
    private final long startedAt = loop.nanoTime();
    private volatile Cancellable attempt = Cancellable.NOTHING;
    private volatile boolean cancelled;

    Attempts(QueryRequest request, Sink<QueryReply> reply) {
      this.request = request;
      this.reply = reply;
    }

    void next() {
      if (!cancelled) {
        attempt = replicas.get(current).query(request, this);
      }
    }

    @Override
    public void send(QueryReply answer) {
      reply.send(answer);
    }

    @Override
    public void fail(ScopecastException failure) {
      if (failure.code() != ScopecastException.Code.UNAVAILABLE
          || loop.nanoTime() - startedAt > RETRY_NANOS
          || retrying.get() >= MAX_RETRYING) {
        reply.fail(failure);
        return;
      }
      retrying.incrementAndGet();
      loop.schedule(
          RETRY_PAUSE_NANOS,
          () -> {
            retrying.decrementAndGet();
            next();
          });
    }

    @Override
    public void cancel() {
      cancelled = true;
      attempt.cancel();
    }
  }
}
