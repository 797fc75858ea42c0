package io.scopecast.serving;

import io.grpc.Attributes;
import io.grpc.Status;
import org.jspecify.annotations.Nullable;

/** What one connection, or one subject of signed tokens, may still do. */
final class Allowance {
  static final Attributes.Key<Allowance> KEY = Attributes.Key.create("scopecast allowance");

  private final String holder;
  private final int maxStreams;
  private final int perSecond;
  private int streams;
  private double credit;
  private long creditedAt = System.nanoTime();

  private Allowance(String holder, int maxStreams, int perSecond) {
    this.holder = holder;
    this.maxStreams = maxStreams;
    this.perSecond = perSecond;
    this.credit = perSecond;
  }

  static Allowance ofConnection(LimitsConfig limits) {
    // HTTP/2 itself holds a connection to its number of streams, and HTTP/1 has one at a time.
    return new Allowance("a connection", Integer.MAX_VALUE, limits.requestRate());
  }

  static Allowance ofSubject(LimitsConfig limits) {
    return new Allowance("a token's subject", limits.subjectStreams(), limits.subjectRequestRate());
  }

  /** Counts a new stream, and returns why it is refused, or null. */
  synchronized @Nullable Status open() {
    if (streams >= maxStreams) {
      return Status.RESOURCE_EXHAUSTED.withDescription(
          holder + " may have " + maxStreams + " calls open");
    }
    streams++;
    return null;
  }

  synchronized void close() {
    streams--;
  }

  /** Counts requests, and returns why they are refused, or null. */
  synchronized @Nullable Status receive(int requests) {
    long now = System.nanoTime();
    credit = Math.min(perSecond, credit + (now - creditedAt) / 1e9 * perSecond);
    creditedAt = now;
    if (credit < requests) {
      return Status.RESOURCE_EXHAUSTED.withDescription(
          holder + " may send " + perSecond + " requests a second");
    }
    credit -= requests;
    return null;
  }
}
