package io.scopecast.emulator.proof;

import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.testkit.VirtualLoop;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.random.RandomGenerator;

/** A simulated process: it has a clock of its own that drifts, and it can be paused or killed. */
final class Node implements EventLoop {
  private static final int MAX_DRIFT_PER_MILLION = 200;

  private final VirtualLoop world;
  private final long origin;
  private final long driftPerMillion;
  private final Queue<Runnable> backlog = new ArrayDeque<>();
  private long pausedUntil;
  private boolean alive = true;

  Node(VirtualLoop world, RandomGenerator random) {
    this.world = world;
    this.origin = random.nextLong(-1_000_000_000_000L, 1_000_000_000_000L);
    this.driftPerMillion = random.nextLong(-MAX_DRIFT_PER_MILLION, MAX_DRIFT_PER_MILLION + 1);
  }

  boolean isAlive() {
    return alive;
  }

  boolean isRunning() {
    return alive && world.nanoTime() >= pausedUntil;
  }

  void kill() {
    alive = false;
  }

  void pause(long nanos) {
    pausedUntil = Math.max(pausedUntil, world.nanoTime() + nanos);
    world.schedule(nanos, this::drain);
  }

  @Override
  public long nanoTime() {
    return origin + world.nanoTime() + world.nanoTime() * driftPerMillion / 1_000_000;
  }

  @Override
  public Cancellable schedule(long delayNanos, Runnable task) {
    AtomicBoolean wanted = new AtomicBoolean(true);
    world.schedule(
        delayNanos,
        () -> {
          backlog.add(
              () -> {
                if (wanted.get()) {
                  task.run();
                }
              });
          drain();
        });
    return () -> wanted.set(false);
  }

  private void drain() {
    while (isRunning() && !backlog.isEmpty()) {
      backlog.remove().run();
    }
  }
}
