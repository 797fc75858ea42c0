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
import org.jspecify.annotations.Nullable;

/**
 * Runs the queries that take too long for a connection's thread. The newest goes first, so a caller
 * who has queued many waits for its own. A long search pauses to give each newcomer a short trial,
 * in which most finish.
 */
final class CostlyQueries {
  private static final int MAX_WAITING = 10_000;
  private static final Duration MAX_WAIT = Duration.ofSeconds(10);
  private static final Duration MAX_RUN = Duration.ofSeconds(10);

  /**
   * A search that has run this long gives way to others every so often. It is also the length of a
   * trial.
   */
  private static final long LONG_NANOS = 20_000_000;

  private static final long YIELD_NANOS = 200_000;

  private final Executor workers;
  private final EventLoop clock;
  private final Deque<Job> untried = new ArrayDeque<>();

  /** Those that did not finish in their trial, and wait for a free worker. */
  private final Deque<Job> deferred = new ArrayDeque<>();

  /**
   * The tasks that the workers have yet to start. There is one at least for each job that waits.
   */
  private int summoned;

  CostlyQueries(Executor workers, EventLoop clock) {
    this.workers = workers;
    this.clock = clock;
  }

  Cancellable submit(Function<Effort, QueryReply> search, Sink<QueryReply> reply) {
    Job job = new Job(search, reply);
    enqueue(job, untried);
    return job;
  }

  synchronized int waiting() {
    return untried.size() + deferred.size();
  }

  private void enqueue(Job job, Deque<Job> queue) {
    Job shed;
    boolean summons;
    synchronized (this) {
      queue.addLast(job);
      Deque<Job> older = deferred.isEmpty() ? untried : deferred;
      shed =
          waiting() > MAX_WAITING || older.getFirst().hasWaitedTooLong()
              ? older.removeFirst()
              : null;
      summons = summoned < waiting();
      summoned += summons ? 1 : 0;
    }
    if (shed != null) {
      shed.shed();
    }
    if (summons) {
      workers.execute(this::runNext);
    }
  }

  private void runNext() {
    Job job;
    synchronized (this) {
      summoned--;
      job = (untried.isEmpty() ? deferred : untried).pollLast();
    }
    if (job != null) {
      job.run(false);
    }
  }

  private synchronized @Nullable Job nextUntried() {
    return untried.pollLast();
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

    void run(boolean isTrial) {
      if (cancelled || hasWaitedTooLong()) {
        shed();
        return;
      }
      long startedAt = clock.nanoTime();
      QueryReply answer;
      try {
        answer = search.apply(Effort.until(() -> mustStop(clock.nanoTime() - startedAt, isTrial)));
      } catch (Effort.Stopped e) {
        if (isTrial) {
          enqueue(this, deferred);
        } else {
          fail(
              new ScopecastException(
                  ScopecastException.Code.DEADLINE_EXCEEDED,
                  "the search takes over "
                      + MAX_RUN.toSeconds()
                      + " s; simplify the filter or the place"));
        }
        return;
      } catch (RuntimeException | OutOfMemoryError e) {
        fail(Failures.of(e));
        return;
      }
      reply.send(answer);
    }

    private boolean mustStop(long ranNanos, boolean isTrial) {
      if (ranNanos >= nextYieldNanos) {
        if (isTrial) {
          return true;
        }
        giveWay();
        nextYieldNanos = ranNanos + YIELD_NANOS;
      }
      return cancelled || ranNanos > MAX_RUN.toNanos();
    }

    /** A search holds no lock when it reports its steps, so another may run inside it. */
    @SuppressWarnings("ThreadPriorityCheck") // Nothing depends on it but latency.
    private void giveWay() {
      // Otherwise a network thread that wakes on this core may wait for the end of a time slice.
      Thread.yield();
      Job newcomer = nextUntried();
      if (newcomer != null) {
        newcomer.run(true);
      }
    }

    private void fail(ScopecastException failure) {
      if (!cancelled) {
        reply.fail(failure);
      }
    }
  }
}
