package io.scopecast.serverwire;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Starts the queries of one call. It does so on the connection's thread while they are quick. After
 * a few slow ones it turns to other threads, since a burst of them would hold up every connection
 * that shares this one's thread.
 */
final class Pacer implements Executor {
  private static final long QUICK_NANOS = 100_000;

  /**
   * One start that was slow by chance, as in a garbage collection, counts for no more than this.
   */
  private static final long MAX_CHARGE_NANOS = 300_000;

  private static final long MAX_DEBT_NANOS = 1_000_000;

  /** Its queue has one task at most for each call. */
  private static final Executor SHARED =
      Executors.newFixedThreadPool(
          Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("scopecast-intake-%d").build());

  private final Executor elsewhere;
  private final LongSupplier clock;

  /**
   * The starts that wait for another thread, which the call's window bounds. Null unless one is at
   * work.
   */
  private @Nullable Queue<Runnable> backlog;

  /** Only one start runs at a time. */
  private volatile long debtNanos;

  Pacer() {
    this(SHARED, System::nanoTime);
  }

  Pacer(Executor elsewhere, LongSupplier clock) {
    this.elsewhere = elsewhere;
    this.clock = clock;
  }

  /** For the connection's thread. */
  @Override
  public void execute(Runnable start) {
    if (!setAside(start)) {
      run(start);
    }
  }

  private synchronized boolean setAside(Runnable start) {
    if (backlog == null) {
      if (debtNanos < MAX_DEBT_NANOS) {
        return false;
      }
      backlog = new ArrayDeque<>();
      elsewhere.execute(this::runNext);
    }
    return backlog.add(start);
  }

  /** Calls take turns there, one query each. */
  private void runNext() {
    try {
      run(next());
    } finally {
      synchronized (this) {
        if (requireNonNull(backlog).isEmpty()) {
          backlog = null;
        } else {
          elsewhere.execute(this::runNext);
        }
      }
    }
  }

  private synchronized Runnable next() {
    return requireNonNull(backlog).remove();
  }

  private void run(Runnable start) {
    long startedAt = clock.getAsLong();
    start.run();
    long debt = debtNanos + Math.min(MAX_CHARGE_NANOS, clock.getAsLong() - startedAt - QUICK_NANOS);
    debtNanos = Math.max(0, Math.min(2 * MAX_DEBT_NANOS, debt));
  }
}
