package io.scopecast.core.internal.time;

import java.util.concurrent.Executor;

/** A monotonic clock, and one thread of control that runs tasks one at a time, in order. */
public interface EventLoop extends Executor {
  /** A time before any that a clock can show, and from which differences do not overflow. */
  long NEVER = Long.MIN_VALUE / 2;

  /** Nanoseconds since an origin of the loop's own. Any thread may ask. */
  long nanoTime();

  Cancellable schedule(long delayNanos, Runnable task);

  @Override
  default void execute(Runnable task) {
    schedule(0, task);
  }
}
