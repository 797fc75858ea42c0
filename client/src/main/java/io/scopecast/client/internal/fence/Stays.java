package io.scopecast.client.internal.fence;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.client.Geofence;
import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells of each stay in a zone: its beginning, its dwell and its end, all in order of time. */
public final class Stays {
  /** A stay whose dwell event is yet to come, and how it began. */
  private record Dwell(Feature zone, long dueAt, Moment entered, Version enteredAt, long way) {}

  private final Space space;
  private final Passages passages;
  private final long dwellNanos;
  private final Consumer<Geofence.Event> events;

  /** The first is due first, since all take equally long. */
  private final Deque<Dwell> dwells = new ArrayDeque<>();

  // How many ways have been judged, and where and by which version the last one ended.
  private long ways;
  private @Nullable Moment lastFix;
  private @Nullable Version version;

  private Instant lastTold = Instant.MIN;

  public Stays(
      Space space, Thresholds thresholds, Duration dwell, Consumer<Geofence.Event> events) {
    this.space = space;
    this.passages = new Passages(space, thresholds);
    this.dwellNanos = dwell.toNanos();
    this.events = events;
  }

  /** Takes the client along a way that has all its blocks. */
  public void judge(Way way) {
    Moment fix = way.end();
    List<Passage> found = passages.along(way);
    // What the fix itself shows is told with its time and position, unless an estimate has to come
    // after it.
    int estimates = found.size();
    while (estimates > 0 && found.get(estimates - 1).isShownByFix()) {
      estimates--;
    }
    for (int i = 0; i < estimates; i++) {
      tellDwells(found.get(i).moment());
      take(found.get(i), found.get(i).moment(), found.get(i).version());
    }
    List<Passage> shown = found.subList(estimates, found.size());
    for (Passage passage : shown) {
      dwells.removeIf(dwell -> isOf(dwell, passage) && dwell.dueAt > passage.moment().nanos());
    }
    tellDwells(fix);
    if (!shown.isEmpty()) {
      shown.stream()
          .sorted(Comparator.comparing(Passage::enters))
          .forEach(passage -> take(passage, fix, way.lastBlock().version()));
    }
    lastFix = fix;
    version = way.lastBlock().version();
    ways++;
  }

  /** The time on the timeline at which a dwell event is next due, or {@code Long.MAX_VALUE}. */
  public long nextDwellNanos() {
    return dwells.isEmpty() ? Long.MAX_VALUE : dwells.element().dueAt;
  }

  /** Tells of the dwells that have fallen due by now, each with the time at which it did. */
  public void tellDwells(Moment now) {
    while (now.nanos() >= nextDwellNanos()) {
      Dwell dwell = dwells.remove();
      // It has the last position that is known to be part of the stay.
      boolean hasFix = dwell.way < ways;
      Moment known = hasFix ? requireNonNull(lastFix) : dwell.entered;
      Feature zone = requireNonNullElse(passages.zone(dwell.zone.id()), dwell.zone);
      tell(
          Geofence.Kind.DWELL,
          zone,
          now.earlier(dwell.dueAt, known.position(), Geofence.Cause.TIMER),
          hasFix ? requireNonNull(version) : dwell.enteredAt);
    }
  }

  /**
   * A circle around the position that was last judged, which holds neither a border nor a threshold
   * that would be crossed.
   */
  public CircleScope safeCircle(Position position) {
    return new CircleScope(space, position, passages.safeRadius(position));
  }

  private void take(Passage passage, Moment moment, Version judgedAt) {
    if (!passage.enters()) {
      dwells.removeIf(dwell -> isOf(dwell, passage));
    } else if (dwellNanos > 0) {
      dwells.add(new Dwell(passage.zone(), moment.nanos() + dwellNanos, moment, judgedAt, ways));
    }
    tell(
        passage.enters() ? Geofence.Kind.ENTER : Geofence.Kind.EXIT,
        passage.zone(),
        moment,
        judgedAt);
  }

  private static boolean isOf(Dwell dwell, Passage passage) {
    return dwell.zone.id().equals(passage.zone().id());
  }

  /** A fix may come so late that the timer has told of a later time already. */
  private void tell(Geofence.Kind kind, Feature zone, Moment moment, Version judgedAt) {
    Instant time = moment.fix().time();
    lastTold =
        Moment.notBefore(
            lastTold,
            moment.cause() == Geofence.Cause.FIX
                ? time
                : time.truncatedTo(java.time.temporal.ChronoUnit.MILLIS));
    events.accept(
        new Geofence.Event(kind, zone, lastTold, moment.position(), moment.cause(), judgedAt));
  }
}
