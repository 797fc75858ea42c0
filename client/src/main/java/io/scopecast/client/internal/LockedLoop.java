package io.scopecast.client.internal;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Brings timers and network callbacks under a client's lock, one at a time. What is cancelled under
 * the lock is never heard from again, so the state machines need no checks for late events.
 */
public final class LockedLoop {
  private final EventLoop loop;
  private final Object lock;

  public LockedLoop(EventLoop loop, Object lock) {
    this.loop = loop;
    this.lock = lock;
  }

  public long nanoTime() {
    return loop.nanoTime();
  }

  public Cancellable schedule(long delayNanos, Runnable task) {
    Guard guard = new Guard();
    guard.source = loop.schedule(delayNanos, () -> guard.run(task));
    return guard;
  }

  /** Runs a task under the lock, for a caller that does not hold it. */
  public void runLocked(Runnable task) {
    synchronized (lock) {
      task.run();
    }
  }

  /** Starts a call, whose messages and failure arrive later and under the lock. */
  public <T> Cancellable call(
      Function<Sink<T>, Cancellable> start,
      Consumer<T> onMessage,
      Consumer<ScopecastException> onFailure) {
    Call<T> call = new Call<>(onMessage, onFailure);
    try {
      call.source = start.apply(call);
    } catch (RuntimeException e) {
      call.fail(Failures.of(e));
    }
    return call;
  }

  private final class Call<T> extends Guard implements Sink<T> {
    private final Consumer<T> onMessage;
    private final Consumer<ScopecastException> onFailure;

    Call(Consumer<T> onMessage, Consumer<ScopecastException> onFailure) {
      this.onMessage = onMessage;
      this.onFailure = onFailure;
    }

    @Override
    public void send(T message) {
      loop.execute(() -> run(() -> onMessage.accept(message)));
    }

    @Override
    public void fail(ScopecastException failure) {
      loop.execute(() -> run(() -> onFailure.accept(failure)));
    }
  }

  private class Guard implements Cancellable {
    Cancellable source = Cancellable.NOTHING;
    private boolean cancelled;

    void run(Runnable task) {
      synchronized (lock) {
        if (!cancelled) {
          task.run();
        }
      }
    }

    @Override
    public void cancel() {
      if (!cancelled) {
        cancelled = true;
        source.cancel();
      }
    }
  }
}
