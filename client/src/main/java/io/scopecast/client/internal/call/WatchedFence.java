package io.scopecast.client.internal.call;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.client.Answer;
import io.scopecast.client.Geofence;
import io.scopecast.client.GeofenceWatch;
import io.scopecast.client.internal.Alarm;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.cache.Found;
import io.scopecast.client.internal.cache.ScopedEntry;
import io.scopecast.client.internal.fence.Block;
import io.scopecast.client.internal.fence.Moment;
import io.scopecast.client.internal.fence.Stays;
import io.scopecast.client.internal.fence.Thresholds;
import io.scopecast.client.internal.fence.Way;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gets each fix of a geofence judged, in order: it finds the blocks of borders that the way to the
 * fix passes through, and tells the listener of the events. Guarded by the client's lock.
 */
final class WatchedFence extends Watcher implements GeofenceWatch {
  /** Over an hour of fixes at one a second. */
  private static final int MAX_WAITING_FIXES = 4_096;

  private final Geofence.Listener listener;
  private final Thresholds thresholds;
  private final Stays stays;
  private final Alarm dwellAlarm;
  private final Deque<Moment> waiting = new ArrayDeque<>();

  /** The last fix that came, and the last that was judged, with its block. */
  private @Nullable Moment latest;

  private @Nullable Moment judged;
  private @Nullable Block held;

  /** The way to the first waiting fix, while its blocks are being fetched. */
  private @Nullable Way way;

  private @Nullable CompletableFuture<CircleScope> wantedCircle;

  /** The circles that are in the mailbox, which drops them if the watch is closed. */
  private final List<CompletableFuture<CircleScope>> posted = new ArrayList<>();

  private @Nullable ScopecastException endedBy;
  private boolean isSetBack;

  /** Whether the last fix was too inaccurate to judge, so that the client may be anywhere. */
  private boolean isAdrift;

  private boolean warnedOfVagueness;
  private boolean warnedOfLoss;

  WatchedFence(
      Shared shared, Geofence fence, StalenessBound freshness, Geofence.Listener listener) {
    super(shared, Thresholds.vicinityOf(fence), freshness, listener);
    this.listener = listener;
    this.thresholds = new Thresholds(fence.marginMeters());
    this.stays = new Stays(setup.space(), thresholds, fence.dwell(), this::tell);
    this.dwellAlarm = new Alarm(shared.loop(), this::refresh);
  }

  @Override
  public CompletableFuture<CircleScope> safeCircle() {
    // The mailbox completes the shared one, off the lock. A copy keeps one caller from cancelling
    // it for all.
    AtomicReference<CompletableFuture<CircleScope>> circle = new AtomicReference<>();
    shared.loop().runLocked(() -> circle.set(wantCircle()));
    return requireNonNull(circle.get()).thenApply(same -> same);
  }

  private CompletableFuture<CircleScope> wantCircle() {
    if (endedBy != null) {
      CompletableFuture<CircleScope> failed = new CompletableFuture<>();
      failed.completeExceptionally(endedBy);
      return failed;
    }
    CompletableFuture<CircleScope> circle =
        wantedCircle != null ? wantedCircle : new CompletableFuture<>();
    wantedCircle = circle;
    if (waiting.isEmpty()) {
      refresh();
    }
    return circle;
  }

  @Override
  void onMove() {
    Fix given = motion.fix();
    Fix fix = given != null ? given : new Fix(motion.position(), setup.wallClock().get());
    isAdrift = !thresholds.canJudge(fix);
    if (isAdrift) {
      if (!warnedOfVagueness) {
        warnedOfVagueness = true;
        setup
            .listener()
            .onWarning(
                String.format(
                    "A geofence ignores fixes whose accuracy is more than %.0f m; raise its margin"
                        + " to use them",
                    thresholds.worstAccuracy()));
      }
      return;
    }
    if (waiting.size() == MAX_WAITING_FIXES) {
      // The first is being looked up.
      Moment first = waiting.remove();
      waiting.remove();
      waiting.addFirst(first);
      warnOfLoss();
    }
    latest = Moment.after(latest, fix, given != null, motion.movedAt());
    waiting.add(latest);
  }

  @Override
  void refresh() {
    isSetBack = false;
    while (isIdle() && !isSetBack && !settle()) {
      Moment next = waiting.element();
      if (way == null) {
        way = new Way(setup.space(), judged, next);
        if (held != null
            && isCurrent(held)
            && watermark.vouchedAt() >= freshness.threshold(next.arrivedAt())) {
          way.offer(held);
        }
      }
      Position lacking = way.lacking();
      if (lacking == null) {
        judge(way);
      } else if (!ask(lacking)) {
        return;
      }
    }
  }

  @Override
  void onAnswer(Found found, Answer answer) {
    requireNonNull(way).offer(new Block(((ScopedEntry) found.source()).answer(), answer.version()));
  }

  /**
   * Offline, what the cache lacks may never come, and must not hold up the fixes that it does have.
   */
  @Override
  void onSetback() {
    boolean mayLackForGood = freshness.mode() == StalenessBound.Mode.OFFLINE;
    if (mayLackForGood && requireNonNull(way).skipToEnd()) {
      return;
    }
    way = null;
    if (mayLackForGood && waiting.size() > 1) {
      waiting.remove();
      warnOfLoss();
    } else {
      isSetBack = true;
    }
  }

  @Override
  void onEnd(ScopecastException cause) {
    endedBy = requireNonNullElse(endedBy, cause);
    dwellAlarm.cancel();
    waiting.clear();
    List<CompletableFuture<CircleScope>> unsettled =
        Stream.concat(posted.stream(), Stream.ofNullable(wantedCircle))
            .collect(toUnmodifiableList());
    wantedCircle = null;
    setup
        .callbacks()
        .execute(() -> unsettled.forEach(circle -> circle.completeExceptionally(cause)));
  }

  /**
   * Returns whether all is judged. If the zones may have changed since, the last fix waits again.
   */
  private boolean settle() {
    if (!waiting.isEmpty()) {
      return false;
    }
    if (judged != null && !isCurrent(requireNonNull(held))) {
      waiting.add(judged.later(setup.loop().nanoTime(), Geofence.Cause.EDIT));
      return false;
    }
    if (judged != null) {
      onUpToDate();
      keepDwellTime(judged);
    }
    if (wantedCircle != null && motion.isPlaced()) {
      CompletableFuture<CircleScope> wanted = wantedCircle;
      CircleScope circle =
          (judged == null || isAdrift)
              ? new CircleScope(setup.space(), motion.position(), 0)
              : stays.safeCircle(judged.position());
      wantedCircle = null;
      posted.removeIf(CompletableFuture::isDone);
      posted.add(wanted);
      post(() -> wanted.complete(circle));
    }
    return true;
  }

  private void judge(Way complete) {
    way = null;
    Moment fix = waiting.remove();
    // A fix that was only judged again is still where the next way starts, and when.
    judged = fix.cause() == Geofence.Cause.EDIT ? judged : fix;
    held = complete.lastBlock();
    stays.judge(complete);
  }

  private boolean isCurrent(Block block) {
    return block.version().equals(watermark.version());
  }

  /**
   * A dwell that falls due between fixes waits for zones that are as fresh as a fix at that time
   * would need.
   */
  private void keepDwellTime(Moment fix) {
    while (!isAdrift && stays.nextDwellNanos() != Long.MAX_VALUE) {
      long dueAt = fix.loopTimeOf(stays.nextDwellNanos());
      if (setup.loop().nanoTime() < dueAt) {
        dwellAlarm.ringBy(dueAt);
        return;
      }
      if (watermark.vouchedAt() < freshness.threshold(dueAt)) {
        return;
      }
      stays.tellDwells(fix.later(dueAt, Geofence.Cause.TIMER));
    }
  }

  private void tell(Geofence.Event event) {
    post(() -> listener.onEvent(event));
  }

  private void post(Runnable delivery) {
    if (!hasEnded() && !mailbox.postEvent(delivery)) {
      fail(
          new ScopecastException(
              ScopecastException.Code.RESOURCE_EXHAUSTED,
              "the listener is " + Mailbox.MAX_EVENTS + " events behind"));
    }
  }

  private void warnOfLoss() {
    if (!warnedOfLoss) {
      warnedOfLoss = true;
      setup
          .listener()
          .onWarning(
              "A geofence has dropped fixes, because too many were waiting for the zones around"
                  + " them");
    }
  }
}
