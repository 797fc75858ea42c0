package io.scopecast.core.time;

import java.time.Duration;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** An event loop whose time moves only when told to. For one thread. */
public final class VirtualLoop implements EventLoop {
  private static final class Event implements Cancellable {
    final long time;
    final long order;
    @Nullable Runnable task;

    Event(long time, long order, Runnable task) {
      this.time = time;
      this.order = order;
      this.task = task;
    }

    @Override
    public void cancel() {
      task = null;
    }
  }

  private final PriorityQueue<Event> events =
      new PriorityQueue<>(
          (a, b) ->
              a.time != b.time ? Long.compare(a.time, b.time) : Long.compare(a.order, b.order));
  private long now;
  private long scheduled;

  @Override
  public long nanoTime() {
    return now;
  }

  @Override
  public Cancellable schedule(long delayNanos, Runnable task) {
    Event event = new Event(now + Math.max(0, delayNanos), scheduled++, task);
    events.add(event);
    return event;
  }

  /** Runs everything that falls due within {@code duration}. */
  public void advance(Duration duration) {
    long end = now + duration.toNanos();
    while (!events.isEmpty() && events.element().time <= end) {
      Event event = events.remove();
      now = event.time;
      if (event.task != null) {
        event.task.run();
      }
    }
    now = end;
  }
}
