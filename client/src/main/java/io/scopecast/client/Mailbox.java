package io.scopecast.client;

import io.scopecast.core.ScopecastException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Hands a watch's answers to its listener, off the client's lock. It holds only the latest. */
final class Mailbox {
  private static final System.Logger LOG = System.getLogger(Watch.class.getName());

  private final Executor executor;
  private final Watch.Listener listener;
  private @Nullable Runnable next;
  private @Nullable Answer delivered;
  private boolean draining;
  private boolean closed;

  Mailbox(Executor executor, Watch.Listener listener) {
    this.executor = executor;
    this.listener = listener;
  }

  void post(Answer answer) {
    offer(
        () -> {
          // Skipped answers may have led back to the one that the listener has.
          if (delivered == null
              || !delivered.features().equals(answer.features())
              || delivered.isComplete() != answer.isComplete()) {
            delivered = answer;
            listener.onAnswer(answer);
          }
        });
  }

  void postFailure(ScopecastException failure) {
    offer(() -> listener.onError(failure));
  }

  synchronized void close() {
    closed = true;
  }

  private synchronized void offer(Runnable delivery) {
    next = delivery;
    if (!draining) {
      draining = true;
      executor.execute(this::drain);
    }
  }

  private void drain() {
    for (Runnable delivery = take(); delivery != null; delivery = take()) {
      try {
        delivery.run();
      } catch (RuntimeException e) {
        LOG.log(System.Logger.Level.ERROR, "A watch's listener failed", e);
      }
    }
  }

  private synchronized @Nullable Runnable take() {
    Runnable delivery = closed ? null : next;
    next = null;
    draining = delivery != null;
    return delivery;
  }
}
