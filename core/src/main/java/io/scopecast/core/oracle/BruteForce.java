package io.scopecast.core.oracle;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.grid.CellGrid;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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
    return query instanceof Query.Nearest
        ? nearest(space, features, position)
        : zones(space, features, position);
  }

  private static List<Feature> nearest(Space space, Iterable<Feature> features, Position position) {
    Feature best = null;
    double bestDistance = Double.POSITIVE_INFINITY;
    Box worthMeasuring = space.extent();
    for (Feature feature : features) {
      if (worthMeasuring.contains(feature.position())) {
        double distance = space.distance(position, feature.position());
        if (best == null
            || distance < bestDistance
            || (distance == bestDistance && feature.id().compareTo(best.id()) < 0)) {
          best = feature;
          bestDistance = distance;
          worthMeasuring = space.boxAround(position, 1.01 * distance);
        }
      }
    }
    return best == null ? List.of() : List.of(best);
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
