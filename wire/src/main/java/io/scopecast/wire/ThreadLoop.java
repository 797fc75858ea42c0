package io.scopecast.wire;

import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;

/** An event loop on a daemon thread of its own, with the JVM's monotonic clock. */
public final class ThreadLoop implements EventLoop, AutoCloseable {
  private static final Logger LOG = Logger.getLogger(ThreadLoop.class.getName());

  /** All loops in a process have the same clock. */
  private static final long ORIGIN = System.nanoTime();

  /** Timers get their turn after this many tasks. */
  private static final int TASKS_PER_TURN = 64;

  private final ScheduledThreadPoolExecutor executor;

  /**
   * The tasks that are due at once. The executor's own queue takes a lock, and sorts them among all
   * timers.
   */
  private final Queue<Runnable> ready = new ConcurrentLinkedQueue<>();

  private final AtomicBoolean isTurnQueued = new AtomicBoolean();

  public ThreadLoop(String name) {
    executor =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, name);
              thread.setDaemon(true);
              return thread;
            },
            new ThreadPoolExecutor.DiscardPolicy());
    executor.setRemoveOnCancelPolicy(true);
    executor.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  @Override
  public long nanoTime() {
    return System.nanoTime() - ORIGIN;
  }

  @Override
  public Cancellable schedule(long delayNanos, Runnable task) {
    AtomicBoolean isWanted = new AtomicBoolean(true);
    Runnable timer =
        () -> {
          catchUp();
          if (isWanted.get()) {
            run(task);
          }
        };
    Future<?> future = executor.schedule(timer, delayNanos, TimeUnit.NANOSECONDS);
    return () -> {
      isWanted.set(false);
      future.cancel(false);
    };
  }

  @Override
  public void execute(Runnable task) {
    if (!executor.isShutdown()) {
      ready.add(task);
      queueTurn();
    }
  }

  /** Runs the tasks that are already due, and drops the rest. */
  @Override
  public void close() {
    executor.execute(() -> runReady(Integer.MAX_VALUE));
    executor.shutdown();
    try {
      if (!executor.awaitTermination(5, TimeUnit.SECONDS)) {
        executor.shutdownNow();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void queueTurn() {
    if (!isTurnQueued.getAndSet(true)) {
      executor.execute(this::takeTurn);
    }
  }

  private void takeTurn() {
    try {
      runReady(TASKS_PER_TURN);
    } finally {
      isTurnQueued.set(false);
      if (!ready.isEmpty()) {
        queueTurn();
      }
    }
  }

  /**
   * Runs the tasks that have arrived so far. If timers went first, a loop that is behind would time
   * out on replies that it already has, and the retries would keep it behind for good.
   */
  private void catchUp() {
    if (!ready.isEmpty()) {
      AtomicBoolean isCaughtUp = new AtomicBoolean();
      ready.add(() -> isCaughtUp.set(true));
      while (!isCaughtUp.get()) {
        run(ready.remove());
      }
    }
  }

  private void runReady(int most) {
    Runnable task;
    for (int done = 0; done < most && (task = ready.poll()) != null; done++) {
      run(task);
    }
  }

  private static void run(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      LOG.log(Level.SEVERE, "A task failed", e);
    }
  }
}
