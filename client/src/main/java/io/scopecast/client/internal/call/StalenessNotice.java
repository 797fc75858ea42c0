package io.scopecast.client.internal.call;

import io.scopecast.client.internal.Alarm;
import io.scopecast.client.internal.LockedLoop;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.link.Link;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.time.EventLoop;
import org.jspecify.annotations.Nullable;

/** Tells a watch's listener when its answer is older than its bound, and when it no longer is. */
final class StalenessNotice {
  private final LockedLoop loop;
  private final Link link;
  private final Mailbox mailbox;
  private final long limitNanos;
  private final Alarm alarm;

  /** When the answer was last known to be true, or else when the watch first asked. */
  private long trueAt = EventLoop.NEVER;

  private @Nullable ScopecastException lastFailure;
  private boolean stale;

  StalenessNotice(LockedLoop loop, Link link, Mailbox mailbox, StalenessBound pace) {
    this.loop = loop;
    this.link = link;
    this.mailbox = mailbox;
    // A strict watch has no bound, and a report that is just a little late is no news.
    long bound =
        (pace.mode() == StalenessBound.Mode.STRICT ? StalenessBound.DEFAULT : pace).boundNanos();
    this.limitNanos = bound + StalenessBound.SLACK_NANOS;
    this.alarm = new Alarm(loop, this::review);
  }

  /**
   * The watch is asking. Until it first does, it has no position, and is not expected to answer.
   */
  void onAsk() {
    if (trueAt == EventLoop.NEVER) {
      onTrue(loop.nanoTime());
    }
  }

  void onTrue(long atNanos) {
    if (atNanos > trueAt) {
      trueAt = atNanos;
      lastFailure = null;
      review();
    }
  }

  void onFailure(ScopecastException failure) {
    lastFailure = failure;
  }

  void stop() {
    alarm.cancel();
  }

  private void review() {
    boolean nowStale = loop.nanoTime() - trueAt >= limitNanos;
    if (nowStale != stale) {
      stale = nowStale;
      mailbox.postStaleness(stale ? cause() : null);
    }
    if (!stale) {
      alarm.ringBy(trueAt + limitNanos);
    }
  }

  private ScopecastException cause() {
    ScopecastException known = link.lastFailure() != null ? link.lastFailure() : lastFailure;
    String otherwise =
        link.isUp() ? "no server has confirmed the answer in time" : "the client is offline";
    return known != null
        ? known
        : new ScopecastException(ScopecastException.Code.UNAVAILABLE, otherwise);
  }
}
