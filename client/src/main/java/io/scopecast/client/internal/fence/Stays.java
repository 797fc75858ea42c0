package io.scopecast.client.internal.fence;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.Geofence;
import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Knows which zones a client is in, and tells of each change. */
public final class Stays {
  // A zone's distance changes no faster than the client moves. So after measuring one, it is left
  // alone until the client has
  // travelled as far as its threshold was away. Most fixes then measure nothing.

  /** The time in one zone. */
  private static final class Stay {
    Feature zone;

    /** When the dwell event is due; {@code Long.MAX_VALUE} if there is none to come. */
    long dwellsAt;

    Stay(Feature zone, long dwellsAt) {
      this.zone = zone;
      this.dwellsAt = dwellsAt;
    }
  }

  /** An event that is yet to be put in order. */
  private record Step(
      Geofence.Kind kind, Feature zone, double share, Moment moment, Version version) {
    /**
     * At one fix, exits come first. A zone that is crossed is entered before it is left, by the
     * order in which they were found.
     */
    static final Comparator<Step> ORDER =
        Comparator.comparingDouble(Step::share)
            .thenComparing(step -> step.moment.cause() != Geofence.Cause.CROSSING)
            .thenComparing(
                step ->
                    step.moment.cause() != Geofence.Cause.CROSSING
                        && step.kind == Geofence.Kind.ENTER);
  }

  private final Space space;
  private final Thresholds thresholds;
  private final long dwellNanos;
  private final Consumer<Geofence.Event> events;
  private final Map<String, Stay> stays = new TreeMap<>();
  private long nextDwell = Long.MAX_VALUE;

  private @Nullable Block block;

  /** The metres travelled since the client came into the block. */
  private double travelled;

  /**
   * For each of the block's zones, how far the client may have travelled before it must be measured
   * again.
   */
  private double[] quietUntil = {};

  private double allQuietUntil;

  public Stays(
      Space space, Thresholds thresholds, Duration dwell, Consumer<Geofence.Event> events) {
    this.space = space;
    this.thresholds = thresholds;
    this.dwellNanos = dwell.toNanos();
    this.events = events;
  }

  /** Takes the client along a way that has all its blocks. */
  @SuppressWarnings("ReferenceEquality") // A block that has not changed has the very same answer.
  public void judge(Way way) {
    boolean isNew =
        block == null || block.zones() != way.lastBlock().zones() || way.legs().size() > 1;
    block = way.lastBlock();
    travelled = isNew ? 0 : travelled + way.length();
    if (isNew || travelled >= allQuietUntil) {
      List<Step> steps = new ArrayList<>();
      if (isNew) {
        quietUntil = new double[block.zones().features().size()];
        judgeThoseLeftBehind(way, steps);
      }
      allQuietUntil = Double.POSITIVE_INFINITY;
      for (int i = 0; i < quietUntil.length; i++) {
        if (travelled >= quietUntil[i]) {
          quietUntil[i] =
              travelled
                  + measure(way, i, isNew ? 0 : quietUntil[i] - travelled + way.length(), steps);
        }
        allQuietUntil = Math.min(allQuietUntil, quietUntil[i]);
      }
      steps.sort(Step.ORDER);
      steps.forEach(this::take);
    }
    tellDwells(way.end());
  }

  /** The time on the timeline at which a dwell event is next due, or {@code Long.MAX_VALUE}. */
  public long nextDwellNanos() {
    return nextDwell;
  }

  public void tellDwells(Moment now) {
    if (now.nanos() < nextDwell) {
      return;
    }
    for (Stay stay : stays.values()) {
      if (now.nanos() >= stay.dwellsAt) {
        stay.dwellsAt = Long.MAX_VALUE;
        tell(Geofence.Kind.DWELL, stay.zone, now, requireNonNull(block).version());
      }
    }
    findNextDwell();
  }

  /**
   * A circle around the position that was last judged, which holds neither a border nor a threshold
   * that would be crossed.
   */
  public CircleScope safeCircle(Position position) {
    ScopedAnswer zones = requireNonNull(block).zones();
    double radius = SafeCircles.radiusAround(space, zones.scope(), position) + thresholds.horizon();
    for (int i = 0; i < zones.features().size(); i++) {
      Border border = zones.borders().get(i);
      double signed = border.signedDistance(space, position);
      boolean inside = stays.containsKey(zones.features().get(i).id());
      radius = Math.min(radius, Math.min(Math.abs(signed), room(border, signed, inside)));
    }
    return new CircleScope(space, position, Math.max(0, radius - SpaceGeometry.EDGE_TOLERANCE));
  }

  /**
   * Judges the zones that are not around the last block: those that the client was in, and those
   * that it passed.
   */
  private void judgeThoseLeftBehind(Way way, List<Step> steps) {
    Block last = way.lastBlock();
    for (Stay stay : stays.values()) {
      if (last.indexOf(stay.zone) < 0) {
        steps.add(new Step(Geofence.Kind.EXIT, stay.zone, 1, way.end(), last.version()));
      }
    }
    if (!mayHaveCrossed(way, 0, thresholds.horizon())) {
      return;
    }
    Set<String> seen = new HashSet<>(stays.keySet());
    for (Way.Leg leg : way.legs()) {
      for (Feature zone : leg.block().zones().features()) {
        if (last.indexOf(zone) < 0 && seen.add(zone.id())) {
          cross(way, zone, true, steps);
        }
      }
    }
  }

  /**
   * Judges one zone of the last block, and returns how far its next threshold is away.
   *
   * @param quietBefore how far the way could go from its start without meeting the threshold
   */
  private double measure(Way way, int index, double quietBefore, List<Step> steps) {
    Block last = way.lastBlock();
    Feature zone = last.zones().features().get(index);
    Border border = last.zones().borders().get(index);
    Stay stay = stays.get(zone.id());
    if (stay != null) {
      stay.zone = zone;
    }
    double leastRoom = thresholds.leastRoom(space, border, way.end().position(), stay != null);
    if (leastRoom > 0 && (stay != null || !mayHaveCrossed(way, quietBefore, leastRoom))) {
      return leastRoom;
    }
    double signed = border.signedDistance(space, way.end().position());
    double doubt = thresholds.doubt(way.end().fix());
    boolean isOut = signed > thresholds.exit(border) + doubt;
    boolean inside;
    if (stay != null) {
      inside = !isOut;
      if (isOut) {
        steps.add(new Step(Geofence.Kind.EXIT, zone, 1, way.end(), last.version()));
      }
    } else if (signed <= thresholds.entry(border) - doubt) {
      inside = true;
      steps.add(new Step(Geofence.Kind.ENTER, zone, 1, way.end(), last.version()));
    } else {
      inside =
          mayHaveCrossed(way, quietBefore, room(border, signed, false))
              && cross(way, zone, isOut, steps)
              && !isOut;
    }
    return room(border, signed, inside) - SpaceGeometry.EDGE_TOLERANCE;
  }

  /**
   * The way cannot have met a threshold that is too far from both its ends. Outside its block, a
   * border is known only so far.
   */
  private boolean mayHaveCrossed(Way way, double roomAtStart, double roomAtEnd) {
    return roomAtStart
            + (way.legs().size() > 1 ? Math.min(roomAtEnd, thresholds.horizon()) : roomAtEnd)
        < way.length();
  }

  private double room(Border border, double signed, boolean inside) {
    return Math.max(
        0, inside ? thresholds.exit(border) - signed : signed - thresholds.entry(border));
  }

  /** Returns whether the way enters a zone that neither of its fixes does. */
  private boolean cross(Way way, Feature zone, boolean endsOutside, List<Step> steps) {
    Crossings crossings = way.start() == null ? null : new Crossings(space, thresholds, way);
    Crossings.Place entry = crossings == null ? null : crossings.entry(zone);
    if (entry == null) {
      return false;
    }
    steps.add(
        new Step(
            Geofence.Kind.ENTER,
            zone,
            entry.share(),
            way.momentAt(entry.share()),
            entry.block().version()));
    if (endsOutside) {
      Crossings.Place exit = requireNonNull(crossings).exit(zone, entry);
      steps.add(
          new Step(
              Geofence.Kind.EXIT,
              zone,
              exit.share(),
              way.momentAt(exit.share()),
              exit.block().version()));
    }
    return true;
  }

  private void take(Step step) {
    if (step.kind == Geofence.Kind.ENTER) {
      stays.put(
          step.zone.id(),
          new Stay(step.zone, dwellNanos == 0 ? Long.MAX_VALUE : step.moment.nanos() + dwellNanos));
    } else {
      stays.remove(step.zone.id());
    }
    findNextDwell();
    tell(step.kind, step.zone, step.moment, step.version);
  }

  private void findNextDwell() {
    nextDwell = Long.MAX_VALUE;
    stays.values().forEach(stay -> nextDwell = Math.min(nextDwell, stay.dwellsAt));
  }

  private void tell(Geofence.Kind kind, Feature zone, Moment moment, Version version) {
    events.accept(
        new Geofence.Event(
            kind, zone, moment.fix().time(), moment.position(), moment.cause(), version));
  }
}
