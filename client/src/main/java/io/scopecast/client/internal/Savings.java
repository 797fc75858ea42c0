package io.scopecast.client.internal;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.scope.PolygonScope;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How many bytes of packets the cache has saved a client that asks, compared with polling. The
 * client spends on scopes, margins and a subscription only what it has saved, so it is no dearer
 * than polling even where nothing that it caches is used again. The sizes are estimates.
 */
public final class Savings {
  /** What a new client may spend on trust. */
  private static final long INITIAL_BYTES = 1_500;

  // Past these, old gains and losses would hide a change of circumstances for too long.
  private static final long MAX_BYTES = 16 << 10;
  private static final long MIN_BYTES = -(4 << 10);
  private static final int MAX_POLLS_OWED = 8;

  /** A poll is taken to cost this much more than it does, so that a client in debt tries again. */
  private static final int ALLOWANCE_DIVISOR = 128;

  /** Three packets with their headers, and a request. */
  private static final int EXCHANGE_BYTES = 264;

  /** A query on a stream has smaller headers than a poll, but may carry the cache's version. */
  private static final int STREAM_SAVES_BYTES = 12;

  private static final int VERSION_BYTES = 19;
  private static final int CATCH_UP_BYTES = 6;

  private static final int REPORT_BYTES = 136;
  private static final int SUBSCRIPTION_BYTES = 520;
  private static final int CHECK_BYTES = 14;
  private static final int FEATURE_BYTES = 24;
  private static final int PROPERTY_BYTES = 6;

  /** A scope's frame, with the reach and the digest. */
  private static final int SCOPE_BYTES = 64;

  private static final int CORNER_BYTES = 5;
  private static final int RUN_BYTES = 4;
  private static final int BORDER_BYTES = 40;
  private static final int BORDER_POINT_BYTES = 16;

  /** A box that is asked for, and comes back. */
  private static final int PAGE_BYTES = 84;

  private static final int PART_BYTES = 12;

  private long bytes = INITIAL_BYTES;

  public static long ofPoll(List<Feature> answer) {
    return EXCHANGE_BYTES + sizeOf(answer);
  }

  public boolean covers(long cost) {
    return bytes >= cost;
  }

  public boolean isInDebt() {
    return bytes < 0;
  }

  /** The application has its answer, for which a poll would have cost this much. */
  public void onAnswer(long pollBytes) {
    bytes = Math.min(MAX_BYTES, bytes + pollBytes + pollBytes / ALLOWANCE_DIVISOR);
  }

  /**
   * What an exchange cost.
   *
   * @param spelledOut the interest if the request had to spell it out
   */
  public static long ofExchange(
      QueryRequest request, @Nullable Interest spelledOut, QueryReply reply) {
    long cost = ofPoll(reply.answer().features()) - STREAM_SAVES_BYTES;

    cost += request.terms().check() == null ? 0 : CHECK_BYTES;
    // A client in debt sends its version only for a check, a watch, or its cache's use offline.
    // The last two are no part of what a poll does.
    if (request.since() != null
        && (!request.terms().omitsScope() || request.terms().check() != null)) {
      cost +=
          VERSION_BYTES + (reply.catchUp() == null ? 0 : CATCH_UP_BYTES + reply.catchUp().bytes());
    }
    cost += reply.form() == QueryReply.Form.WHOLE ? sizeOfScope(reply.answer()) : 0;
    for (Border border : reply.answer().borders()) {
      cost += BORDER_BYTES + (long) BORDER_POINT_BYTES * border.size();
    }
    cost += Math.max(0, reply.pages().size() - 1L) * PAGE_BYTES;
    for (RangeFetch.Page page : reply.pages()) {
      cost += sizeOf(page.features());
    }
    return spelledOut == null
        ? cost
        : cost + spelledOut.parts().stream().mapToLong(p -> PART_BYTES + p.region().bytes()).sum();
  }

  /** Settles one call, whose answer may be far larger than the bounds on the balance. */
  public void onCall(long pollBytes, long cost) {
    bytes -= cost;
    onAnswer(pollBytes);
    bytes = Math.max(bytes, Math.min(MIN_BYTES, -MAX_POLLS_OWED * pollBytes));
  }

  public void onSubscribe() {
    spend(SUBSCRIPTION_BYTES);
  }

  public void onReport(Invalidation changes) {
    spend(REPORT_BYTES + changes.bytes());
  }

  private void spend(long cost) {
    bytes = Math.max(Math.min(MIN_BYTES, bytes), bytes - cost);
  }

  private static long sizeOfScope(ScopedAnswer answer) {
    return SCOPE_BYTES
        + (answer.scope() instanceof PolygonScope polygon
            ? (long) CORNER_BYTES * polygon.size()
            : 0)
        + (answer.cells() instanceof CellScope.Bits bits
            ? (long) RUN_BYTES * bits.cells().runs()
            : 0);
  }

  private static long sizeOf(List<Feature> features) {
    long size = 0;
    for (Feature feature : features) {
      size +=
          FEATURE_BYTES
              + (long) PROPERTY_BYTES * feature.properties().size()
              + Features.textLength(feature);
    }
    return size;
  }
}
