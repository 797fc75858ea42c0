package io.scopecast.sources;

import io.micrometer.core.instrument.MeterRegistry;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Following;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.internal.follow.ClaimReply;
import io.scopecast.formats.reading.Messages;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;

/**
 * Keeps a layer equal to a source. After any failure it starts again from the checkpoint that the
 * server has, just as it does after being killed, so there is only one way to recover.
 */
public final class Follower implements AutoCloseable {
  private static final Set<ScopecastException.Code> PASSING =
      EnumSet.of(
          ScopecastException.Code.UNAVAILABLE,
          ScopecastException.Code.ABORTED,
          ScopecastException.Code.DEADLINE_EXCEEDED,
          ScopecastException.Code.CANCELLED);

  private final Source source;
  private final String name;
  private final FollowListener listener;
  private final Lease lease;
  private final FollowMetrics metrics;
  private final HeldLayer layer;
  private volatile boolean closed;

  public Follower(
      Source source,
      String layer,
      ScopecastAdmin admin,
      MeterRegistry registry,
      FollowListener listener) {
    this.source = source;
    this.name = layer;
    this.listener = listener;
    this.lease = new Lease(admin, layer, source.name());
    this.metrics = new FollowMetrics(registry, layer, lease);
    this.layer = new HeldLayer(admin, layer, lease, metrics, listener);
  }

  /**
   * Runs until it is closed. Before its first success, it throws for a mistake that waiting would
   * not mend.
   */
  public void run() throws InterruptedException {
    for (int failures = 0; !closed; ) {
      long before = layer.successes();
      try {
        layer.resumeAt(awaitLease());
        source.follow(layer);
      } catch (IOException
          | UncheckedIOException
          | IllegalArgumentException
          | ScopecastException e) {
        if (closed) {
          return;
        }
        if (layer.successes() == 0 && isMistake(e)) {
          throw giveUp(Failures.of(e));
        }
        failures = layer.successes() > before ? 1 : failures + 1;
        boolean isServers = e instanceof ScopecastException known && PASSING.contains(known.code());
        Duration pause =
            isServers ? RetryPauses.BRISK.after(failures) : source.pauseAfter(failures);
        layer.tell();
        metrics.onFailure();
        listener.onTrouble(Messages.describe(e), pause);
        Thread.sleep(pause.toMillis());
      }
    }
  }

  /** Ends the following for good. The layer keeps its features. */
  public void remove() throws IOException, InterruptedException {
    String followed =
        layer.info().map(LayerInfo::following).map(Following::source).orElse(source.name());
    // Whatever the table or the part, which follow the address in brackets.
    if (!followed
        .replaceFirst("(?s) \\(.*", "")
        .equals(source.name().replaceFirst("(?s) \\(.*", ""))) {
      throw new ScopecastException(
          ScopecastException.Code.FAILED_PRECONDITION,
          "layer '" + name + "' follows " + followed + "; name that source");
    }
    if (!lease.claim("", "", null).held()) {
      // A follower that has just been killed still has its lease.
      Thread.sleep(Lease.LENGTH.toMillis());
      if (!lease.claim("", "", null).held()) {
        throw new ScopecastException(
            ScopecastException.Code.FAILED_PRECONDITION,
            "a follower of layer '" + name + "' is running; stop it first");
      }
    }
    source.remove(listener::onNote);
    lease.forget();
  }

  /** Any thread may call it. */
  @Override
  public void close() throws IOException {
    closed = true;
    try (source) {
      lease.close();
    }
  }

  private String awaitLease() throws InterruptedException {
    ClaimReply reply = lease.claim("", "", null);
    if (!reply.held()) {
      listener.onNote(
          "Another follower holds layer '" + name + "'. This one takes over when that one stops.");
    }
    while (!reply.held()) {
      metrics.onStandby();
      Thread.sleep(Lease.RENEWAL.toMillis() / 2);
      reply = lease.claim("", "", null);
    }
    return reply.checkpoint();
  }

  private boolean isMistake(Exception failure) {
    if (failure instanceof ScopecastException known) {
      return !PASSING.contains(known.code());
    }
    try {
      return failure instanceof IllegalArgumentException
          && !(source.mayMendItself() && layer.kind().isPresent());
    } catch (ScopecastException serverIsAway) {
      // The next attempt meets this failure too, and tells of it.
      return false;
    }
  }

  /** A layer that was never loaded must not show as followed. */
  private ScopecastException giveUp(ScopecastException mistake) {
    try {
      if (layer.checkpoint().isEmpty()) {
        source.undo(listener::onNote);
        lease.forget();
      }
    } catch (IOException | IllegalArgumentException | ScopecastException e) {
      listener.onNote("warning: could not clean up: " + e.getMessage());
    }
    return mistake;
  }
}
