package io.scopecast.client.internal.link;

import io.scopecast.client.internal.Savings;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.core.internal.time.EventLoop;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a client needs a subscription, and at what pace. It does while it has a watch,
 * while a call waits for a report, and while it keeps asking more often than its bound, which makes
 * reports cheaper than checks.
 */
public final class Demand {
  // A streak gains one for each fix that the cache answers, and loses several for each new answer,
  // since a client that keeps fetching is vouched for by its replies.
  private static final int STREAK_TO_SUBSCRIBE = 8;
  private static final int MAX_STREAK = 24;
  private static final int COST_OF_A_MISS = 4;

  /** Queries at one position within this time count as one. */
  private static final long MOMENT_NANOS = Duration.ofMillis(250).toNanos();

  /** However long its bound, a client that has stopped asking falls silent after this. */
  private static final long MAX_IDLE_NANOS = Duration.ofSeconds(20).toNanos();

  /** Strict calls that follow one another within this time share a subscription. */
  private static final long HURRY_NANOS = Duration.ofSeconds(4).toNanos();

  private final Setup setup;
  private final Savings savings;

  private int streak;
  private boolean frequent;
  private long askedAt = EventLoop.NEVER;
  private long countedAt = EventLoop.NEVER;
  private long countedFix;

  /** The tightest bound among the latest calls, and when one last had it. */
  private StalenessBound askedBound = StalenessBound.DEFAULT;

  private long askedBoundAt = EventLoop.NEVER;

  private int waitingCalls;
  private long lastWaitAt = EventLoop.NEVER;
  private @Nullable StalenessBound watched;

  public Demand(Setup setup, Savings savings) {
    this.setup = setup;
    this.savings = savings;
  }

  /** Notes an answer that needed no new one from a server. Returns whether the pace has changed. */
  public boolean onHit(StalenessBound freshness, long fix, long now) {
    boolean otherBound = onAsk(freshness, now);
    if (fix != countedFix || now - countedAt >= MOMENT_NANOS) {
      countedFix = fix;
      countedAt = now;
      streak = Math.min(MAX_STREAK, streak + 1);
    }
    if (!frequent && streak >= STREAK_TO_SUBSCRIBE && !savings.isInDebt()) {
      frequent = true;
      return true;
    }
    return frequent && otherBound;
  }

  public void onMiss(StalenessBound freshness, long now) {
    onAsk(freshness, now);
    streak = Math.max(0, streak - COST_OF_A_MISS);
    frequent &= streak > 0;
  }

  /** A call needs every report, until {@link #endWait}. */
  public void beginWait() {
    waitingCalls++;
  }

  public void endWait(long now) {
    waitingCalls--;
    lastWaitAt = now;
  }

  /** Takes the tightest freshness among the watches, or null if none needs reports. */
  public void onWatches(@Nullable StalenessBound tightest) {
    watched = tightest;
  }

  /** The freshness that reports must keep up, or null if the client needs none. */
  @Nullable StalenessBound pace(long now) {
    if (frequent && (now - askedAt >= idleNanos() || savings.isInDebt())) {
      frequent = false;
      streak = 0;
    }
    if (isHurried(now)) {
      return StalenessBound.STRICT;
    }
    StalenessBound asked = setup.broadcast() ? setup.freshness() : frequent ? askedBound : null;
    return asked == null ? watched : asked.tighter(watched);
  }

  /** Whether the subscription is there only to save checks, and so must pay its way. */
  boolean isOptional(long now) {
    return watched == null && !isHurried(now);
  }

  /** The earliest time at which the pace may slacken by itself, or {@code Long.MAX_VALUE}. */
  long lapsesAt(long now) {
    if (isHurried(now)) {
      return waitingCalls > 0 ? Long.MAX_VALUE : lastWaitAt + HURRY_NANOS;
    }
    return frequent ? askedAt + idleNanos() : Long.MAX_VALUE;
  }

  private boolean isHurried(long now) {
    return waitingCalls > 0 || now - lastWaitAt < HURRY_NANOS;
  }

  /** Returns whether the bound to keep up has changed. */
  private boolean onAsk(StalenessBound freshness, long now) {
    long bound = freshness.boundNanos();
    long before = askedBound.boundNanos();
    if (bound <= before || now - askedBoundAt > MAX_IDLE_NANOS) {
      askedBound = freshness;
      askedBoundAt = now;
    }
    // At two calls or fewer in a bound, checks cost no more than reports.
    if (!frequent && now - askedAt > Math.min(bound / 2, MAX_IDLE_NANOS)) {
      streak = 0;
    }
    askedAt = now;
    return askedBound.boundNanos() != before;
  }

  private long idleNanos() {
    return Math.min(MAX_IDLE_NANOS, Math.max(askedBound.boundNanos(), HURRY_NANOS));
  }
}
