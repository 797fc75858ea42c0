package io.scopecast.engine.data;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.engine.layer.Effort;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * Runs the queries that take too long for a connection's thread. The newest goes first: a caller
 * who has queued many then waits for its own, and a newcomer only for the one that is running.
 */
final class CostlyQueries {
  private static final int MAX_WAITING = 10_000;
  private static final Duration MAX_WAIT = Duration.ofSeconds(10);
  private static final Duration MAX_RUN = Duration.ofSeconds(10);

  /** A search that has run this long gives way to other threads every so often. */
  private static final long LONG_NANOS = 20_000_000;

  private static final long YIELD_NANOS = 200_000;

  private final Executor workers;
  private final EventLoop clock;
  private final Deque<Job> waiting = new ArrayDeque<>();

  CostlyQueries(Executor workers, EventLoop clock) {
    this.workers = workers;
    this.clock = clock;
  }

  Cancellable submit(Function<Effort, QueryReply> search, Sink<QueryReply> reply) {
    Job job = new Job(search, reply);
    Job shed;
    synchronized (this) {
      waiting.addLast(job);
      shed =
          waiting.size() > MAX_WAITING || waiting.getFirst().hasWaitedTooLong()
              ? waiting.removeFirst()
              : null;
    }
    if (shed != null) {
      shed.shed();
    } else {
      workers.execute(() -> newest().run());
    }
    return job;
  }

  synchronized int waiting() {
    return waiting.size();
  }

  /** The workers have one task for each job that waits. */
  private synchronized Job newest() {
    return waiting.removeLast();
  }

  private final class Job implements Cancellable {
    private final Function<Effort, QueryReply> search;
    private final Sink<QueryReply> reply;
    private final long queuedAt = clock.nanoTime();
    private volatile boolean cancelled;
    private long nextYieldNanos = LONG_NANOS;

    Job(Function<Effort, QueryReply> search, Sink<QueryReply> reply) {
      this.search = search;
      this.reply = reply;
    }

    @Override
    public void cancel() {
      cancelled = true;
    }

    boolean hasWaitedTooLong() {
      return clock.nanoTime() - queuedAt > MAX_WAIT.toNanos();
    }

    void shed() {
      fail(
          new ScopecastException(
              ScopecastException.Code.UNAVAILABLE, "the data server is busy with costly queries"));
    }

    void run() {
      if (cancelled || hasWaitedTooLong()) {
        shed();
        return;
      }
      long startedAt = clock.nanoTime();
      QueryReply answer;
      try {
        answer = search.apply(Effort.until(() -> mustStop(clock.nanoTime() - startedAt)));
      } catch (Effort.Stopped e) {
        fail(
            new ScopecastException(
                ScopecastException.Code.DEADLINE_EXCEEDED,
                "the search takes over "
                    + MAX_RUN.toSeconds()
                    + " s; simplify the filter or the place"));
        return;
      } catch (RuntimeException | OutOfMemoryError e) {
        fail(Failures.of(e));
        return;
      }
      reply.send(answer);
    }

    @SuppressWarnings("ThreadPriorityCheck") // Nothing depends on it but latency.
    private boolean mustStop(long ranNanos) {
      if (ranNanos >= nextYieldNanos) {
        // Otherwise a network thread that wakes on this core may wait for the end of a time slice.
        Thread.yield();
        nextYieldNanos = ranNanos + YIELD_NANOS;
      }
      return cancelled || ranNanos > MAX_RUN.toNanos();
    }

    private void fail(ScopecastException failure) {
      if (!cancelled) {
        reply.fail(failure);
      }
    }
  }
}
