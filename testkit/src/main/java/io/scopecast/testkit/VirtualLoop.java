package io.scopecast.testkit;

import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** An event loop whose time moves only when told to. For one thread. */
public final class VirtualLoop implements EventLoop {
  private final class Event implements Cancellable, Comparable<Event> {
    final long time;
    final long order = scheduled++;
    @Nullable Runnable task;

    Event(long time, Runnable task) {
      this.time = time;
      this.task = task;
    }

    @Override
    public void cancel() {
      // Most timeouts are cancelled, and would otherwise crowd the queue until they fall due.
      if (task != null && ++cancelled > 64 + later.size() / 2) {
        later.removeIf(event -> event.task == null);
        cancelled = 0;
      }
      task = null;
    }

    @Override
    public int compareTo(Event other) {
      return time != other.time ? Long.compare(time, other.time) : Long.compare(order, other.order);
    }
  }

  private final PriorityQueue<Event> later = new PriorityQueue<>();

  /** Tasks for the present moment, which come before any timer and need no sorting. */
  private final Queue<Runnable> ready = new ArrayDeque<>();

  private long now;
  private long scheduled;
  private int cancelled;

  @Override
  public long nanoTime() {
    return now;
  }

  @Override
  public void execute(Runnable task) {
    ready.add(task);
  }

  @Override
  public Cancellable schedule(long delayNanos, Runnable task) {
    Event event = new Event(now + Math.max(0, delayNanos), task);
    later.add(event);
    return event;
  }

  /** Runs everything that falls due within {@code duration}. */
  public void advance(Duration duration) {
    long end = now + duration.toNanos();
    runReady();
    while (!later.isEmpty() && later.element().time <= end) {
      Event event = later.remove();
      Runnable task = event.task;
      now = event.time;
      event.task = null;
      if (task != null) {
        task.run();
        runReady();
      }
    }
    now = end;
  }

  private void runReady() {
    while (!ready.isEmpty()) {
      ready.remove().run();
    }
  }
}
