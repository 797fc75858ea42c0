package io.scopecast.client.internal;

import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.wire.ThreadLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The loop that all clients in a JVM share. Its clock also counts the time that the device was
 * suspended, which the JVM's monotonic clock leaves out: a cache must not wake up looking fresh.
 */
public final class DeviceLoop implements EventLoop {
  // A suspension shows as a jump of the wall clock against the monotonic one. The wall clock is not
  // trusted beyond that: if it was merely set forward, the cache looks older than it is.

  private static final long MIN_JUMP_NANOS = Duration.ofMillis(200).toNanos();

  /**
   * Suspending and resuming a device takes milliseconds, for which the monotonic clock still runs.
   * A reading that follows another within this time, as a query's follows its fix's, needs no wall
   * clock.
   */
  private static final long SUSPENSION_NANOS = 5_000;

  public static final DeviceLoop SHARED =
      new DeviceLoop(new ThreadLoop("scopecast-client"), System::currentTimeMillis);

  private record Offset(long wallAheadNanos, long suspendedNanos) {}

  private final EventLoop monotonic;
  private final LongSupplier wallMillis;

  private volatile Offset offset;
  private volatile long comparedAt = NEVER;

  public DeviceLoop(EventLoop monotonic, LongSupplier wallMillis) {
    this.monotonic = monotonic;
    this.wallMillis = wallMillis;
    this.offset = new Offset(wallMillis.getAsLong() * 1_000_000 - monotonic.nanoTime(), 0);
  }

  @Override
  public long nanoTime() {
    long now = monotonic.nanoTime();
    boolean isCompared = now - comparedAt < SUSPENSION_NANOS;
    Offset known = offset;
    if (isCompared) {
      return now + known.suspendedNanos();
    }
    long jump = wallMillis.getAsLong() * 1_000_000 - now - known.wallAheadNanos();
    long time = Math.abs(jump) < MIN_JUMP_NANOS ? now + known.suspendedNanos() : afterJump();
    comparedAt = now;
    return time;
  }

  private synchronized long afterJump() {
    long now = monotonic.nanoTime();
    long wallAhead = wallMillis.getAsLong() * 1_000_000 - now;
    long jump = wallAhead - offset.wallAheadNanos();
    offset = new Offset(wallAhead, offset.suspendedNanos() + Math.max(0, jump));
    return now + offset.suspendedNanos();
  }

  @Override
  public Cancellable schedule(long delayNanos, Runnable task) {
    return monotonic.schedule(delayNanos, task);
  }

  @Override
  public void execute(Runnable task) {
    monotonic.execute(task);
  }

  /**
   * The time of day beside a loop. One that is no device's counts from 1970, so that a simulation
   * repeats.
   */
  public static Supplier<Instant> wallClockOf(EventLoop loop) {
    return loop instanceof DeviceLoop device
        ? () -> Instant.ofEpochMilli(device.wallMillis.getAsLong())
        : () -> Instant.EPOCH.plusNanos(loop.nanoTime());
  }
}
