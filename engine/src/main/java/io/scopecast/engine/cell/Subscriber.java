package io.scopecast.engine.cell;

import io.scopecast.core.Version;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.engine.protocol.LayerSet;
import org.jspecify.annotations.Nullable;

/** One client's subscription. Confined to the service's loop. */
final class Subscriber {
  final boolean wantsScopeNumbers;

  /** Null for a subscriber that hears of all changes. */
  final @Nullable Interest interest;

  final LayerSet readable;
  final Sink<Notice> sink;
  final int cell;
  final long arrivedAt;

  /** The time between its reports while nothing changes. */
  final long quietNanos;

  /** The revision of the last report that it was sent, and when that was. */
  long revision;

  long reportedAt;

  /** The version of its cache, if it has one, until it is welcomed. */
  @Nullable Version since;

  /** Null unless it has been welcomed, and has not left. */
  @Nullable SubscriberGroup group;

  /** The last location report that it was sent, if it wants scope numbers. */
  @Nullable LocationReport location;

  Subscriber(
      Subscription subscription,
      LayerSet readable,
      Sink<Notice> sink,
      int cell,
      long arrivedAt,
      long quietNanos) {
    this.quietNanos = quietNanos;
    this.since = subscription.since();
    this.wantsScopeNumbers = subscription.wantsScopeNumbers();
    this.interest = subscription.interest();
    this.readable = readable;
    this.sink = sink;
    this.cell = cell;
    this.arrivedAt = arrivedAt;
  }

  void onReport(long upTo, long now) {
    revision = upTo;
    reportedAt = now;
  }
}
