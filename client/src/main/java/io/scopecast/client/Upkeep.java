package io.scopecast.client;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.time.EventLoop;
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
  void onHit(ScopedEntry entry, Freshness asked, long now) {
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

  private void onReuse(Query query, Freshness asked, long now) {
    if (setup.broadcast() || asked.mode() == Freshness.Mode.STRICT) {
      return;
    }
    Freshness upkeep = asked.upkeep(setup.freshness());
    if (parts.demand().onHit(upkeep, parts.motion().fixes(), now)) {
      attachment.review();
    }
    // An answer that may be of any age is given at once, and checked for the next call.
    if (asked.mode() == Freshness.Mode.OFFLINE
        && Math.max(refreshedAt, parts.watermark().vouchedAt()) < upkeep.threshold(now)
        && parts.link().isUp()) {
      refreshedAt = now;
      asker.start(query, upkeep, PendingQuery.Purpose.LOOK_AHEAD, parts.motion().position());
    }
  }
}
