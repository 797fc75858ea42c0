package io.scopecast.client.internal;

import io.scopecast.client.ClientListener;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Where a client runs the application's code, and its own that may block. */
public final class Callbacks {
  private static final int MAX_THREADS = 64;
  private static final int IDLE_SECONDS = 30;

  /**
   * For all clients that were given no executor. It adds a thread whenever all are busy, so that
   * one listener that blocks holds up no other. Its queue is bounded by the watches and calls there
   * are.
   */
  public static final Executor SHARED = new Relay(growingPool());

  private Callbacks() {}

  /**
   * Hands tasks to an application's executor from the usual one. It might run them at once, and
   * they must run neither under a client's lock nor on its loop. A task that it refuses runs on the
   * usual one.
   */
  public static Executor through(Executor own, Executor usual, ClientListener listener) {
    return task ->
        usual.execute(
            () -> {
              try {
                own.execute(task);
              } catch (RejectedExecutionException e) {
                listener.onWarning("The executor refused a callback, which runs elsewhere: " + e);
                task.run();
              }
            });
  }

  private static Executor growingPool() {
    HandOver queue = new HandOver();
    return new ThreadPoolExecutor(
        1,
        MAX_THREADS,
        IDLE_SECONDS,
        TimeUnit.SECONDS,
        queue,
        task -> {
          Thread thread = new Thread(task, "scopecast-callbacks");
          thread.setDaemon(true);
          return thread;
        },
        (task, full) -> queue.put(task));
  }

  /**
   * Waking a thread costs more than most tasks do, so a thread that is awake takes all that wait.
   * While any waits, one more thread is on its way, in case the others block.
   */
  private static final class Relay implements Executor {
    private final Executor threads;
    private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean isSummoned = new AtomicBoolean();

    Relay(Executor threads) {
      this.threads = threads;
    }

    @Override
    public void execute(Runnable task) {
      waiting.add(task);
      summon();
    }

    private void summon() {
      if (!isSummoned.getAndSet(true)) {
        try {
          threads.execute(this::work);
        } catch (RuntimeException | Error noThread) {
          isSummoned.set(false);
          throw noThread;
        }
      }
    }

    private void work() {
      isSummoned.set(false);
      for (Runnable task = waiting.poll(); task != null; task = waiting.poll()) {
        if (!waiting.isEmpty()) {
          summon();
        }
        task.run();
        // An interrupt that one task leaves behind is not meant for the next.
        Thread.interrupted();
      }
    }
  }

  /** A pool grows only when its queue refuses a task, and this one does unless a thread is idle. */
  private static final class HandOver extends LinkedTransferQueue<Runnable> {
    private static final long serialVersionUID = 1;

    @Override
    public boolean offer(Runnable task) {
      return tryTransfer(task);
    }
  }
}
