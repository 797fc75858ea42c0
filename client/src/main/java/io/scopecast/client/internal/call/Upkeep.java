package io.scopecast.client.internal.call;

import io.scopecast.client.internal.Savings;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.cache.ScopedEntry;
import io.scopecast.client.internal.link.Attachment;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.query.Query;
import java.util.List;

/**
 * Takes note of each answer that the application is given, to keep the cache fresh for the next at
 * the least cost. Guarded by the client's lock.
 */
final class Upkeep {
  private final Setup setup;
  private final Attachment.Parts parts;
  private final Attachment attachment;
  private final Watches.Asker asker;
  private long refreshedAt = EventLoop.NEVER;

  Upkeep(Setup setup, Attachment.Parts parts, Attachment attachment, Watches.Asker asker) {
    this.setup = setup;
    this.parts = parts;
    this.attachment = attachment;
    this.asker = asker;
  }

  /** The cache has answered at once. */
  void onHit(ScopedEntry entry, StalenessBound asked, long now) {
    parts.savings().onAnswer(entry.pollBytes);
    onReuse(entry.query(), asked, now);
  }

  /** A call has ended with these features. */
  void onCall(PendingQuery call, List<Feature> features, long now) {
    if (call.spentBytes == 0 || call.likeAPoll) {
      parts.savings().onCall(Savings.ofPoll(features), call.spentBytes);
    }
    if (call.fetched) {
      parts.demand().onMiss(call.freshness.upkeep(setup.freshness()), now);
    } else {
      onReuse(call.query, call.freshness, now);
    }
  }

  private void onReuse(Query query, StalenessBound asked, long now) {
    if (setup.broadcast() || asked.mode() == StalenessBound.Mode.STRICT) {
      return;
    }
    StalenessBound upkeep = asked.upkeep(setup.freshness());
    if (parts.demand().onHit(upkeep, parts.motion().fixes(), now)) {
      attachment.review();
    }
    // An answer that may be of any age is given at once, and checked for the next call.
    if (asked.mode() == StalenessBound.Mode.OFFLINE
        && Math.max(refreshedAt, parts.watermark().vouchedAt()) < upkeep.threshold(now)
        && parts.link().isUp()) {
      refreshedAt = now;
      asker.start(query, upkeep, Purpose.LOOK_AHEAD, parts.motion().position());
    }
  }
}
