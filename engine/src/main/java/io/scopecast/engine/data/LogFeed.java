package io.scopecast.engine.data;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.protocol.LayerNames;
import io.scopecast.engine.protocol.LogUpdate;
import org.jspecify.annotations.Nullable;

/** Streams the change log to one follower, as fast as it reads. Confined to the replica's loop. */
final class LogFeed {
  /** Keeps an update well below the size of a gRPC message. */
  private static final int MAX_REVISIONS_PER_UPDATE = 10_000;

  private final Sink<LogUpdate> sink;
  private @Nullable Version position;
  private boolean introduced;
  private @Nullable LayerNames namesSent;

  LogFeed(@Nullable Version since, Sink<LogUpdate> sink) {
    this.position = since;
    this.sink = sink;
  }

  /** Sends what the follower lacks, or a heartbeat. Returns false once the feed has ended. */
  boolean pump(Snapshot snapshot, long now) {
    ChangeLog log = snapshot.log();
    boolean sameEpoch = position != null && position.epoch() == log.lineage().epoch();
    if (sameEpoch && requireNonNull(position).revision() > log.head()) {
      // The follower comes from a replica that is ahead of this one, and must not go back.
      return true;
    }
    if (introduced && !sameEpoch) {
      sink.fail(new ScopecastException(ScopecastException.Code.ABORTED, "the epoch has changed"));
      return false;
    }
    while (sink.isReady()) {
      boolean continues = position != null && log.continues(position);
      long from = continues ? requireNonNull(position).revision() : log.floor();
      long upTo = Math.min(log.head(), from + MAX_REVISIONS_PER_UPDATE);
      // Only those of the head are known, and an earlier revision may have had others.
      LayerNames names = upTo == log.head() ? snapshot.catalog().names() : LayerNames.NONE;
      sink.send(
          new LogUpdate(
              introduced ? null : log.lineage(),
              from,
              upTo,
              log.between(from, upTo),
              snapshot.catalog().numberedAt(),
              names.equals(namesSent) ? null : names,
              now,
              upTo == log.head() ? snapshot.vouchedAtNanos() : EventLoop.NEVER));
      introduced = true;
      namesSent = names;
      position = new Version(log.lineage().epoch(), upTo);
      if (upTo == log.head()) {
        break;
      }
    }
    return true;
  }
}
