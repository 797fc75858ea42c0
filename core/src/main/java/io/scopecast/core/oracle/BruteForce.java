package io.scopecast.core.oracle;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.grid.CellGrid;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Range;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * Answers queries by looking at every feature. It shares no index or scope code with the layers,
 * which is what makes it fit to judge them.
 */
public final class BruteForce {
  private BruteForce() {}

  /** The cell value at a position, from the features of a distribution and of a layer of values. */
  public static List<Feature> value(
      CellGrid grid, Iterable<Feature> scopes, Iterable<Feature> values, Position position) {
    int cell = grid.cellAt(position);
    List<Box> center = grid.space().aliases(grid.center(cell));
    String owner = null;
    for (Feature scope : scopes) {
      boolean claims =
          scope.shape() instanceof Area area
              ? center.stream().anyMatch(alias -> covers(area.geometry(), alias))
              : grid.overlaps((CellIds) requireNonNull(scope.shape()), cell);
      if (claims && (owner == null || scope.id().compareTo(owner) < 0)) {
        owner = scope.id();
      }
    }
    for (Feature value : values) {
      if (value.id().equals(owner)) {
        return List.of(value);
      }
    }
    return List.of();
  }

  /** The features of a layer of points or zones that answer {@code query} at a position. */
  public static List<Feature> answer(
      Space space, Iterable<Feature> features, Query query, Position position) {
    List<Feature> found;
    if (query instanceof Query.Nearest nearest) {
      found = nearest(space, features, nearest, position);
    } else if (query instanceof Query.Within within) {
      found = within(space, features, within, position);
    } else {
      found = zones(space, features, position).stream().filter(query.filter()::matches).toList();
    }
    return found.stream().map(query.projection()::apply).toList();
  }

  private static List<Feature> nearest(
      Space space, Iterable<Feature> features, Query.Nearest query, Position position) {
    TreeSet<Feature> best = new TreeSet<>(Feature.closestTo(space, position));
    Box worthMeasuring = space.extent();
    for (Feature feature : features) {
      if (worthMeasuring.contains(feature.position()) && query.filter().matches(feature)) {
        best.add(feature);
        if (best.size() > query.k()) {
          best.pollLast();
          worthMeasuring =
              space.boxAround(position, 1.01 * space.distance(position, best.last().position()));
        }
      }
    }
    return List.copyOf(best);
  }

  private static List<Feature> within(
      Space space, Iterable<Feature> features, Query.Within query, Position position) {
    Box box =
        query.range() instanceof Range.Circle circle
            ? space.boxAround(position, 2 * circle.radius())
            : query.range().bind(space, position);
    List<Feature> found = new ArrayList<>();
    for (Feature feature : features) {
      if (box.contains(feature.position())
          && query.range().keeps(space, position, feature.position())
          && query.filter().matches(feature)) {
        found.add(feature);
      }
    }
    found.sort(Feature.closestTo(space, position));
    return found;
  }

  private static List<Feature> zones(Space space, Iterable<Feature> features, Position position) {
    List<Feature> containing = new ArrayList<>();
    List<Box> aliases = space.aliases(position);
    for (Feature feature : features) {
      Geometry outline = ((Area) requireNonNull(feature.shape())).geometry();
      if (aliases.stream().anyMatch(alias -> covers(outline, alias))) {
        containing.add(feature.withShape(null));
      }
    }
    containing.sort(Comparator.comparing(Feature::id));
    return containing;
  }

  private static boolean covers(Geometry outline, Box alias) {
    boolean isPole = alias.width() > 0;
    return isPole
        ? outline.getEnvelopeInternal().intersects(alias.envelope())
        : SimplePointInAreaLocator.isContained(
            new Coordinate(alias.west(), alias.south()), outline);
  }
}
