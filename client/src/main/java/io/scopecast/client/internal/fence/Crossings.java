package io.scopecast.client.internal.fence;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds where the way between two fixes enters and leaves a zone. From any place it steps as far as
 * the threshold is away, since it cannot be met sooner.
 */
final class Crossings {
  // Beside a border the steps would be endless. None is shorter than these allow, so a corner that
  // is cut by less may be missed.
  private static final double MIN_STEP_METERS = 0.25;
  private static final int STEPS_PER_WAY = 256;
  private static final int STEPS_PER_DEPTH = 8;
  private static final int MAX_STEPS = 8_192;

  /** Of one zone, on one way. */
  private static final int MAX_CROSSINGS = 64;

  /** A place on the way, and the block that it is in. */
  record Place(double share, Block block) {}

  private final Space space;
  private final Thresholds thresholds;
  private final Way way;
  private final double doubt;

  /** The way must have a start. */
  Crossings(Space space, Thresholds thresholds, Way way) {
    this.space = space;
    this.thresholds = thresholds;
    this.way = way;
    this.doubt =
        Math.max(
            thresholds.doubt(requireNonNull(way.start()).fix()), thresholds.doubt(way.end().fix()));
  }

  /**
   * The places at which the zone is left and entered in turn, by a client that starts inside it or
   * outside.
   */
  List<Place> of(Feature zone, boolean startsInside) {
    List<Place> places = new ArrayList<>();
    boolean inside = startsInside;
    for (Place next = first(zone, 0, !inside);
        next != null && places.size() < MAX_CROSSINGS;
        next = first(zone, next.share(), !inside)) {
      places.add(next);
      inside = !inside;
    }
    return places;
  }

  private @Nullable Place first(Feature zone, double from, boolean entering) {
    for (Way.Leg leg : way.legs()) {
      int index = leg.block().indexOf(zone);
      double share = Math.max(from, leg.from());
      if (index < 0 && !entering && share <= leg.to()) {
        return new Place(share, leg.block());
      }
      while (index >= 0 && share <= leg.to()) {
        Border border = leg.block().zones().borders().get(index);
        Position position = way.positionAt(share);
        double room = thresholds.leastRoom(space, border, position, !entering) + doubt;
        if (room <= 0) {
          room = doubt + thresholds.room(border, border.signedDistance(space, position), !entering);
        }
        if (entering ? room <= 0 : room < 0) {
          return new Place(share, leg.block());
        }
        share += Math.max(room, leastStep(border)) / way.length();
      }
    }
    return null;
  }

  private double leastStep(Border border) {
    double fine = Math.min(way.length() / STEPS_PER_WAY, border.depth() / STEPS_PER_DEPTH);
    return Math.max(fine, Math.max(MIN_STEP_METERS, way.length() / MAX_STEPS));
  }
}
