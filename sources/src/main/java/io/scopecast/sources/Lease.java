package io.scopecast.sources;

import com.google.common.base.Ascii;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.core.internal.follow.Claim;
import io.scopecast.core.internal.follow.ClaimReply;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.wire.ThreadLoop;
import java.time.Duration;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One follower's claims on its layer. A thread of its own renews them, since a load may take
 * minutes.
 */
final class Lease implements AutoCloseable {
  static final Duration RENEWAL = Duration.ofSeconds(1);

  /** How long a killed follower keeps its successor waiting. */
  static final Duration LENGTH = Duration.ofSeconds(4);

  private final ScopecastAdmin admin;
  private final String layer;
  private final String source;
  private final String followerId = UUID.randomUUID().toString();
  private final ThreadLoop renewals = new ThreadLoop("scopecast-lease");
  private volatile boolean held;
  private volatile boolean closed;
  private volatile long claimedAt = EventLoop.NEVER;
  private volatile @Nullable ScopecastException trouble;

  Lease(ScopecastAdmin admin, String layer, String source) {
    this.admin = admin;
    this.layer = layer;
    this.source = Ascii.truncate(source, Claim.MAX_SOURCE_CHARS, "…");
    renewals.execute(this::renew);
  }

  /** Takes or renews the lease. If another source's follower has the layer, it throws. */
  ClaimReply claim(String from, String to, @Nullable Duration age) {
    if (closed) {
      throw new ScopecastException(ScopecastException.Code.CANCELLED, "the follower is stopping");
    }
    ClaimReply reply = admin.hold(new Claim(layer, source, step(from, to), LENGTH, age, false));
    held = reply.held();
    claimedAt = renewals.nanoTime();
    trouble = null;
    if (!reply.source().equals(source)) {
      throw new ScopecastException(
          ScopecastException.Code.FAILED_PRECONDITION,
          "layer '"
              + layer
              + "' already follows "
              + reply.source()
              + "; stop that follower first, or choose another layer");
    }
    return reply;
  }

  Checkpoint step(String from, String to) {
    return new Checkpoint(followerId, from, to);
  }

  boolean isHeld() {
    return held;
  }

  /** Throws if the last renewal failed, or found the layer taken. */
  void check() {
    ScopecastException failure = trouble;
    if (failure != null) {
      throw failure;
    }
    if (!held) {
      throw new ScopecastException(
          ScopecastException.Code.ABORTED, "another follower has taken the layer over");
    }
  }

  /** Makes it an ordinary layer again. */
  void forget() {
    end(true);
  }

  /** Lets another follower take over at once. */
  @Override
  public void close() {
    end(false);
  }

  private synchronized void end(boolean forget) {
    closed = true;
    renewals.close();
    if (held) {
      held = false;
      admin.hold(new Claim(layer, source, step("", ""), Duration.ZERO, null, forget));
    }
  }

  private void renew() {
    try {
      if (held && renewals.nanoTime() - claimedAt >= RENEWAL.toNanos()) {
        claim("", "", null);
      }
    } catch (ScopecastException e) {
      trouble = e;
    }
    renewals.schedule(RENEWAL.toNanos() / 2, this::renew);
  }
}
