package io.scopecast.client.internal.fence;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.Geofence;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.internal.geometry.Surroundings;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds which zones are entered and left on the way to each fix. */
final class Passages {
  // A zone's distance changes no faster than the client moves. So after measuring one, it is left
  // alone until the client has travelled as far as its threshold was away. Most fixes then measure
  // nothing.

  private final Space space;
  private final Thresholds thresholds;

  /** The zones that the client is in, as they were last seen. */
  private final Map<String, Feature> inside = new TreeMap<>();

  private @Nullable Block block;

  /** The block as it was when the last real fix was judged. */
  private @Nullable Block blockAtFix;

  /** The metres travelled since the client came into the block. */
  private double travelled;

  /**
   * For each of the block's zones, how far the client may have travelled before it must be measured
   * again.
   */
  private double[] quietUntil = {};

  private double allQuietUntil;

  Passages(Space space, Thresholds thresholds) {
    this.space = space;
    this.thresholds = thresholds;
  }

  /** Takes the client along a way that has all its blocks, and returns what happened, in order. */
  @SuppressWarnings("ReferenceEquality") // A block that has not changed has the very same answer.
  List<Passage> along(Way way) {
    boolean isNew =
        block == null || block.zones() != way.lastBlock().zones() || way.legs().size() > 1;
    block = way.lastBlock();
    travelled = isNew ? 0 : travelled + way.length();
    List<Passage> found = List.of();
    if (isNew || travelled >= allQuietUntil) {
      found = new ArrayList<>();
      if (isNew) {
        quietUntil = new double[block.zones().features().size()];
        judgeThoseLeftBehind(way, found);
      }
      allQuietUntil = Double.POSITIVE_INFINITY;
      for (int i = 0; i < quietUntil.length; i++) {
        if (travelled >= quietUntil[i]) {
          quietUntil[i] =
              travelled
                  + measure(way, i, isNew ? 0 : quietUntil[i] - travelled + way.length(), found);
        }
        allQuietUntil = Math.min(allQuietUntil, quietUntil[i]);
      }
      found.sort(Comparator.comparingDouble(Passage::share));
    }
    blockAtFix = way.end().cause() == Geofence.Cause.FIX ? block : blockAtFix;
    return found;
  }

  /** A zone that the client is in, as it was last seen. */
  @Nullable Feature zone(String id) {
    return inside.get(id);
  }

  /**
   * How far the position that was last judged is from any border, and from any threshold that would
   * be crossed.
   */
  double safeRadius(Position position) {
    ScopedAnswer zones = requireNonNull(block).zones();
    double radius =
        SafeCircles.radiusAround(space, zones.scope(), position)
            + Math.max(
                thresholds.horizon(),
                Surroundings.leastMarginOfZones(space, zones.scope().bounds(space)));
    for (int i = 0; i < zones.features().size(); i++) {
      Border border = zones.borders().get(i);
      double signed = border.signedDistance(space, position);
      double room =
          thresholds.room(border, signed, inside.containsKey(zones.features().get(i).id()));
      radius = Math.min(radius, Math.min(Math.abs(signed), room));
    }
    return Math.max(0, radius - SpaceGeometry.EDGE_TOLERANCE);
  }

  /**
   * Judges the zones that are not around the last block: those that the client was in, and those
   * that it passed.
   */
  private void judgeThoseLeftBehind(Way way, List<Passage> found) {
    Map<String, Feature> zones = new TreeMap<>(inside);
    if (mayHaveCrossed(way, 0, thresholds.horizon())) {
      way.legs()
          .forEach(
              leg -> leg.block().zones().features().forEach(zone -> zones.put(zone.id(), zone)));
    }
    for (Feature zone : zones.values()) {
      if (way.lastBlock().indexOf(zone) < 0) {
        follow(way, zone, Side.OUT, found);
      }
    }
  }

  /**
   * Judges one zone of the last block, and returns how far its next threshold is away.
   *
   * @param quietBefore how far the way could go from its start without meeting the threshold
   */
  private double measure(Way way, int index, double quietBefore, List<Passage> found) {
    Feature zone = way.lastBlock().zones().features().get(index);
    Border border = way.lastBlock().zones().borders().get(index);
    boolean wasInside = inside.replace(zone.id(), zone) != null;
    double leastRoom = thresholds.leastRoom(space, border, way.end().position(), wasInside);
    if (leastRoom > 0 && (wasInside || !mayHaveCrossed(way, quietBefore, leastRoom))) {
      return leastRoom;
    }
    double signed = border.signedDistance(space, way.end().position());
    double doubt = thresholds.doubt(way.end().fix());
    Side side =
        signed > thresholds.exit(border) + doubt
            ? Side.OUT
            : signed <= thresholds.entry(border) - doubt ? Side.IN : Side.BETWEEN;
    // A straight way is only a guess. It ends no stay that the fix bears out, as it would at each
    // bend of a corridor.
    if (wasInside
        ? side == Side.OUT
        : (side == Side.IN
            || mayHaveCrossed(way, quietBefore, thresholds.room(border, signed, false)))) {
      follow(way, zone, side, found);
    }
    return Math.max(0, thresholds.room(border, signed, inside.containsKey(zone.id())))
        - SpaceGeometry.EDGE_TOLERANCE;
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

  /** Finds each passage of one zone, up to the side of it that the fix is on. */
  private void follow(Way way, Feature zone, Side side, List<Passage> found) {
    boolean isInside = inside.containsKey(zone.id());
    List<Crossings.Place> places =
        (way.start() == null || hasChangedOnTheWay(way, zone))
            ? List.of()
            : new Crossings(space, thresholds, way).of(zone, isInside);
    for (int i = 0; i < places.size(); i++) {
      Crossings.Place place = places.get(i);
      isInside = !isInside;
      boolean isShown =
          i == places.size() - 1 && (isInside ? side == Side.IN : (side == Side.OUT && i == 0));
      found.add(
          new Passage(
              zone,
              isInside,
              place.share(),
              way.momentAt(place.share()),
              place.block().version(),
              isShown));
    }
    if (side == (isInside ? Side.OUT : Side.IN)) {
      isInside = !isInside;
      found.add(new Passage(zone, isInside, 1, way.end(), way.lastBlock().version(), true));
    }
    if (isInside) {
      inside.put(zone.id(), zone);
    } else {
      inside.remove(zone.id());
    }
  }

  /** If so, the client may have passed before the zone was there. */
  private boolean hasChangedOnTheWay(Way way, Feature zone) {
    Block first = way.legs().get(0).block();
    if (blockAtFix == null || blockAtFix.version().equals(first.version())) {
      return false;
    }
    Border before = blockAtFix.borderOf(zone);
    Border now = first.borderOf(zone);
    return (before == null || now == null) ? (before != null || now != null) : !before.runsAs(now);
  }

  /** Where a fix is, by a zone's two thresholds. */
  private enum Side {
    IN,
    BETWEEN,
    OUT
  }
}
