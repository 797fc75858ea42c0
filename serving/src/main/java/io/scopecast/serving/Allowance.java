package io.scopecast.serving;

import io.grpc.Attributes;
import io.grpc.Status;
import org.jspecify.annotations.Nullable;

/** What one connection may still do. */
final class Allowance {
  static final Attributes.Key<Allowance> KEY = Attributes.Key.create("scopecast allowance");

  private final int maxStreams;
  private final int perSecond;
  private int streams;
  private double credit;
  private long creditedAt = System.nanoTime();

  Allowance(LimitsConfig limits) {
    this.maxStreams = limits.streams();
    this.perSecond = limits.requestRate();
    this.credit = perSecond;
  }

  /** Counts a new stream, and returns why it is refused, or null. */
  synchronized @Nullable Status open() {
    if (streams >= maxStreams) {
      return Status.RESOURCE_EXHAUSTED.withDescription(
          "a connection may have " + maxStreams + " calls open");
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
          "a connection may send " + perSecond + " requests a second");
    }
    credit -= requests;
    return null;
  }
}
