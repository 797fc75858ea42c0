package io.scopecast.client.internal;

import io.scopecast.core.internal.time.Cancellable;

/**
 * A timer for a deadline that mostly moves later. It rings no later than asked, and perhaps early,
 * so that moving the deadline costs nothing. Guarded by the client's lock.
 */
public final class Alarm {
  private final LockedLoop loop;
  private final Runnable task;
  private Cancellable timer = Cancellable.NOTHING;
  private long ringsAt = Long.MAX_VALUE;

  public Alarm(LockedLoop loop, Runnable task) {
    this.loop = loop;
    this.task = task;
  }

  /** {@code Long.MAX_VALUE} stands for never. */
  public void ringBy(long nanoTime) {
    if (nanoTime < ringsAt) {
      timer.cancel();
      ringsAt = nanoTime;
      timer =
          loop.schedule(
              Math.max(1, nanoTime - loop.nanoTime()),
              () -> {
                ringsAt = Long.MAX_VALUE;
                task.run();
              });
    }
  }

  public void cancel() {
    timer.cancel();
    ringsAt = Long.MAX_VALUE;
  }
}
