package io.scopecast.engine.layer;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.Place;
import io.scopecast.core.internal.geometry.Region;
import io.scopecast.core.internal.geometry.Surroundings;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the points that pass a filter in a place. */
record PointNeighbours(Space space, BoxTree<Site> sites, Predicate<Feature> passes, Effort effort)
    implements Neighbours {
  /** More would be over the limit on an answer's size, however small they are. */
  private static final int MAX_INSIDE = 150_000;

  /** About a second of work, as {@link Region#covers(Position, IntConsumer)} counts it. */
  private static final long MAX_STEPS = 30_000_000;

  /** The points in a place, in the order of their ids. */
  ScopedAnswer inside(Query.Inside query) {
    effort.beginLongStep();
    List<Box> boxes = new ArrayList<>();
    SortedMap<String, Feature> found = new TreeMap<>();
    long[] stepsLeft = {MAX_STEPS};
    IntConsumer work =
        steps -> {
          effort.spend(steps);
          stepsLeft[0] -= steps;
          if (stepsLeft[0] < 0) {
            throw new IllegalArgumentException(
                "the place is too intricate for the points around it; simplify it, or ask for it in"
                    + " parts");
          }
        };
    for (Region part : Place.of(space, query.place(), query.radiusMeters()).parts()) {
      Set<String> seen = new HashSet<>();
      Predicate<Feature> overflows =
          point -> {
            work.accept(2);
            if (seen.add(point.id()) && passes.test(point) && part.covers(point.position(), work)) {
              found.put(point.id(), point);
            }
            return found.size() > MAX_INSIDE;
          };
      for (Box box : part.boxes()) {
        boxes.add(box);
        if (Site.findIn(space, sites, box, overflows)) {
          throw new IllegalArgumentException(
              "the place holds more than the limit of " + MAX_INSIDE + " features");
        }
      }
    }
    return new ScopedAnswer(
        List.copyOf(found.values()),
        Scope.EVERYWHERE,
        boxes.stream().reduce(space.geometry()::union).orElseThrow(),
        null);
  }

  @Override
  public List<Double> distances(Position position, int k) {
    return new ClosestSites(k, site -> passes.test(site.feature()), 0, Double.POSITIVE_INFINITY)
        .among(sites, space.geometry().embed(position)).stream()
            .limit(k)
            .map(site -> space.distance(position, site.position()))
            .toList();
  }

  @Override
  public @Nullable Gathered gather(Surroundings wanted, int maxPoints) {
    List<Feature> found = new ArrayList<>();
    Predicate<Feature> overflows =
        point ->
            wanted.mayMeet(Box.at(point.position()))
                && passes.test(point)
                && found.add(point)
                && found.size() * POINTS_PER_FEATURE > maxPoints;
    if (wanted.bounds().unwrapped().stream()
        .anyMatch(side -> Site.findIn(space, sites, side, overflows))) {
      return null;
    }
    found.sort(Comparator.comparing(Feature::id));
    return new Gathered(found, List.of());
  }
}
