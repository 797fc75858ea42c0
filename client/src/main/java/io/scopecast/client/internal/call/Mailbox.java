package io.scopecast.client.internal.call;

import io.scopecast.client.Watch;
import io.scopecast.core.ScopecastException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Hands a watch's news to its listener, off the client's lock. It holds every event, and the latest
 * of all else.
 */
final class Mailbox {
  static final int MAX_EVENTS = 4_096;

  private static final Logger LOG = Logger.getLogger(Watch.class.getName());

  private final Executor executor;
  private final Watch.StatusListener listener;
  private final Queue<Runnable> events = new ArrayDeque<>(0);
  private @Nullable Runnable latest;
  private @Nullable ScopecastException staleFor;
  private @Nullable ScopecastException failure;

  private boolean toldStale;

  private boolean draining;
  private boolean closed;

  Mailbox(Executor executor, Watch.StatusListener listener) {
    this.executor = executor;
    this.listener = listener;
  }

  /** Replaces any such delivery that has not begun. */
  synchronized void postLatest(Runnable delivery) {
    latest = delivery;
    drainSoon();
  }

  /** Returns false, and drops the delivery, if the listener is too far behind. */
  synchronized boolean postEvent(Runnable delivery) {
    boolean fits = events.size() < MAX_EVENTS;
    if (fits) {
      events.add(delivery);
      drainSoon();
    }
    return fits;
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
        LOG.log(Level.SEVERE, "A watch's listener failed", e);
      }
    }
  }

  private synchronized @Nullable Runnable take() {
    Runnable delivery = closed ? null : next();
    draining = delivery != null;
    return delivery;
  }

  private @Nullable Runnable next() {
    if (!events.isEmpty()) {
      return events.remove();
    }
    Runnable news = latest;
    latest = null;
    if (news != null) {
      return news;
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
