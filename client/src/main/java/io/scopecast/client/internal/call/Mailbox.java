package io.scopecast.client.internal.call;

import io.scopecast.client.Answer;
import io.scopecast.client.Watch;
import io.scopecast.core.ScopecastException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Hands a watch's news to its listener, off the client's lock. It holds only the latest of each
 * kind.
 */
final class Mailbox {
  private static final System.Logger LOG = System.getLogger(Watch.class.getName());

  private final Executor executor;
  private final Watch.Listener listener;

  private @Nullable Answer answer;
  private @Nullable ScopecastException staleFor;
  private @Nullable ScopecastException failure;

  // What the listener has been told.
  private @Nullable Answer delivered;
  private boolean toldStale;

  private boolean draining;
  private boolean closed;

  Mailbox(Executor executor, Watch.Listener listener) {
    this.executor = executor;
    this.listener = listener;
  }

  synchronized void post(Answer latest) {
    answer = latest;
    drainSoon();
  }

  /** Null means that the answer is fresh again. */
  synchronized void postStaleness(@Nullable ScopecastException cause) {
    staleFor = cause;
    drainSoon();
  }

  synchronized void postFailure(ScopecastException cause) {
    failure = cause;
    drainSoon();
  }

  synchronized void close() {
    closed = true;
  }

  private void drainSoon() {
    if (!draining) {
      draining = true;
      executor.execute(this::drain);
    }
  }

  private void drain() {
    for (Runnable delivery = take(); delivery != null; delivery = take()) {
      try {
        delivery.run();
      } catch (RuntimeException | Error e) {
        LOG.log(System.Logger.Level.ERROR, "A watch's listener failed", e);
      }
    }
  }

  private synchronized @Nullable Runnable take() {
    Runnable delivery = closed ? null : next();
    draining = delivery != null;
    return delivery;
  }

  private @Nullable Runnable next() {
    Answer latest = answer;
    answer = null;
    // Skipped answers may have led back to the one that the listener has.
    if (latest != null
        && (delivered == null
            || !delivered.features().equals(latest.features())
            || delivered.isComplete() != latest.isComplete())) {
      delivered = latest;
      return () -> listener.onAnswer(latest);
    }
    ScopecastException cause = staleFor;
    if (toldStale != (cause != null)) {
      toldStale = cause != null;
      return cause == null ? listener::onFresh : () -> listener.onStale(cause);
    }
    ScopecastException last = failure;
    failure = null;
    return last == null ? null : () -> listener.onError(last);
  }
}
