package io.scopecast.engine.layer;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.Ranking;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.internal.geometry.Surroundings;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the zones that pass a filter by their distances, and cuts out the parts of their borders
 * that a client needs.
 */
record ZoneNeighbours(Space space, BoxTree<Zone> zones, Predicate<Feature> passes)
    implements Neighbours {
  /**
   * The scope of a nearest answer shrinks until its borders have no more points than this: some 4
   * kB.
   */
  private static final int MAX_BORDER_POINTS = 256;

  /**
   * Nor does it shrink below this, since a border's closest part must be sent whatever its size.
   */
  private static final double MIN_SHRUNK_METERS = 10;

  /** Some zones, and a distance that no other zone is closer than. */
  private record Closest(Ranking ranking, Map<String, Zone> byId, double othersFrom) {}

  /** The closest zones, in a circle within which no other can come before any of them. */
  ScopedAnswer nearest(Query.Nearest query, Position position) {
    int k = query.k();
    double limit = query.maxDistanceMeters();
    Closest found = closest(position, k + 1);
    Ranking ranking = found.ranking();
    List<Ranking.Ranked> members = ranking.closest(k, limit);
    double radius = Math.min(ranking.safeRadius(k, limit), SafeCircles.MAX_SCOPE_METERS);
    // The zones that were not found may have any id.
    double rest = found.othersFrom();
    double lead =
        members.size() < k
            ? 0
            : Math.min(
                rest,
                (rest - members.stream().mapToDouble(Ranking.Ranked::signed).max().orElseThrow())
                    / 2);
    radius = Double.isFinite(rest) ? Math.min(radius, Math.max(lead, rest - limit)) : radius;
    // From its anchor, a border tells the inside only on the same side of the antimeridian.
    if (space.equals(Space.EARTH) && !members.isEmpty()) {
      radius = Math.min(radius, space.distance(position, new Box(180, -90, 180, 90)));
    }
    List<Border> borders = bordersAround(position, radius, members, found);
    while (borders == null) {
      radius /= 2;
      borders = bordersAround(position, radius, members, found);
    }
    double farthest = members.size() < k ? limit : members.get(k - 1).distance() + radius;
    return new ScopedAnswer(
            members.stream().map(member -> member.feature().withShape(null)).toList(),
            SafeCircles.scope(space, position, radius),
            new Surroundings(
                    space, Box.at(position), farthest + radius + SpaceGeometry.EDGE_TOLERANCE)
                .bounds(),
            null)
        .withBorders(borders);
  }

  /** The distance to the closest border of any zone, or a little less. */
  double clearance(Position position) {
    double[] least = {Double.POSITIVE_INFINITY};
    search(
        position,
        () -> least[0],
        zone -> least[0] = Math.min(least[0], Math.abs(zone.region().signedDistance(position))));
    return least[0];
  }

  @Override
  public List<Double> distances(Position position, int k) {
    return closest(position, k).ranking().closest(k, Double.POSITIVE_INFINITY).stream()
        .map(Ranking.Ranked::distance)
        .toList();
  }

  @Override
  public @Nullable Gathered gather(Surroundings wanted, int maxPoints) {
    SortedMap<Feature, Border> found = new TreeMap<>(Comparator.comparing(Feature::id));
    int[] room = {maxPoints};
    Predicate<Zone> overflows =
        zone -> {
          if (!passes.test(zone.feature())) {
            return false;
          }
          Border border = zone.region().borderIn(wanted, room[0]);
          if (border != null && !border.isAbsent()) {
            found.put(zone.feature().withShape(null), border);
            room[0] -= POINTS_PER_FEATURE + border.size();
          }
          return border == null || room[0] < 0;
        };
    return wanted.anyIn(zones, overflows)
        ? null
        : new Gathered(List.copyOf(found.keySet()), List.copyOf(found.values()));
  }

  /** All zones that hold the position, and at least the {@code count} closest of the others. */
  private Closest closest(Position position, int count) {
    Map<String, Zone> found = new HashMap<>();
    List<Ranking.Ranked> ranked = new ArrayList<>();
    PriorityQueue<Double> farthestFirst = new PriorityQueue<>(Comparator.reverseOrder());
    DoubleSupplier limit =
        () -> farthestFirst.size() < count ? Double.POSITIVE_INFINITY : farthestFirst.element();
    search(
        position,
        limit,
        zone -> {
          Ranking.Ranked candidate =
              new Ranking.Ranked(zone.feature(), zone.region().signedDistance(position));
          if (candidate.distance() <= limit.getAsDouble()) {
            ranked.add(candidate);
            found.put(zone.feature().id(), zone);
          }
          if (candidate.distance() > 0
              && farthestFirst.add(candidate.distance())
              && farthestFirst.size() > count) {
            farthestFirst.remove();
          }
        });
    return new Closest(new Ranking(ranked), found, limit.getAsDouble());
  }

  private void search(Position position, DoubleSupplier limit, Consumer<Zone> visitor) {
    zones.search(
        bounds -> space.geometry().leastDistance(position, bounds.box()),
        limit,
        zone -> {
          if (passes.test(zone.feature())) {
            visitor.accept(zone);
          }
        });
  }

  /**
   * The members' borders for a scope of this radius; or null if a smaller scope would need fewer
   * points.
   */
  private @Nullable List<Border> bordersAround(
      Position position, double radius, List<Ranking.Ranked> members, Closest found) {
    // The box has some size even for a scope that has none, to leave room for an anchor.
    Box box =
        space.boxAround(position, radius + 1).unwrapped().stream()
            .filter(side -> side.contains(position))
            .findFirst()
            .orElseThrow();
    List<Border> borders = new ArrayList<>();
    for (Ranking.Ranked member : members) {
      Border border =
          requireNonNull(found.byId().get(member.feature().id()))
              .region()
              .borderIn(
                  new Surroundings(space, box, member.distance() + radius),
                  radius > MIN_SHRUNK_METERS ? MAX_BORDER_POINTS : Integer.MAX_VALUE);
      if (border == null) {
        return null;
      }
      borders.add(border);
    }
    return borders;
  }
}
