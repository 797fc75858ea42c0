package io.scopecast.testkit;

import static java.util.Objects.requireNonNull;

import com.google.common.geometry.S2CellId;
import com.google.common.geometry.S2LatLng;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Answers queries by looking at every feature. It shares no index, scope, distance, filter or range
 * code with the product, which is what makes it fit to judge it.
 */
public final class BruteForce {
  private BruteForce() {}

  /** The features of a layer of points or zones that answer {@code query} at a position. */
  public static List<Feature> answer(
      Space space, Iterable<Feature> features, Query query, Position position) {
    return query.accept(new Scan(space, features, position)).stream()
        .map(feature -> PlainFilter.select(query.projection(), feature))
        .toList();
  }

  /**
   * The value in the S2 cell at a position, from the features of a distribution and of a layer of
   * values.
   */
  public static List<Feature> value(
      int cellLevel, Iterable<Feature> scopes, Iterable<Feature> values, Position position) {
    S2CellId cell =
        S2CellId.fromLatLng(S2LatLng.fromDegrees(position.lat(), position.lon())).parent(cellLevel);
    Position center = new Position(cell.toLatLng().lngDegrees(), cell.toLatLng().latDegrees());
    Shape.Visitor<Boolean> claims =
        new Shape.Visitor<>() {
          @Override
          public Boolean point(Position point) {
            throw new IllegalArgumentException("a point claims no cells");
          }

          @Override
          public Boolean area(Area area) {
            return PlainGeometry.covers(Space.EARTH, area, center);
          }

          @Override
          public Boolean cells(CellIds cells) {
            return cells.ids().stream().anyMatch(id -> cell.intersects(new S2CellId(id)));
          }
        };
    Optional<String> owner =
        all(scopes)
            .filter(scope -> requireNonNull(scope.shape()).accept(claims))
            .map(Feature::id)
            .min(Comparator.naturalOrder());
    return all(values).filter(value -> owner.equals(Optional.of(value.id()))).toList();
  }

  private static Stream<Feature> all(Iterable<Feature> features) {
    return StreamSupport.stream(features.spliterator(), false);
  }

  private record Scan(Space space, Iterable<Feature> features, Position position)
      implements Query.Visitor<List<Feature>> {
    @Override
    public List<Feature> nearest(Query.Nearest query) {
      TreeSet<Feature> best = new TreeSet<>(closestFirst());
      double farthest = Double.POSITIVE_INFINITY;
      for (Feature feature : features) {
        if (PlainGeometry.leastDistance(space, position, feature.position()) <= farthest
            && distanceTo(feature) <= farthest
            && PlainFilter.passes(query.filter(), feature)) {
          best.add(feature);
          if (best.size() > query.k()) {
            best.pollLast();
            farthest = distanceTo(best.last());
          }
        }
      }
      return List.copyOf(best);
    }

    @Override
    public List<Feature> zones(Query.Zones query) {
      return all(features)
          .filter(
              zone -> PlainGeometry.covers(space, (Area) requireNonNull(zone.shape()), position))
          .filter(zone -> PlainFilter.passes(query.filter(), zone))
          .map(zone -> zone.withShape(null))
          .sorted(Comparator.comparing(Feature::id))
          .toList();
    }

    @Override
    public List<Feature> value(Query.CellValue query) {
      throw new IllegalArgumentException(
          "a cell value needs its distribution; see BruteForce.value");
    }

    @Override
    public List<Feature> within(Query.Within query) {
      return all(features)
          .filter(
              point -> PlainGeometry.isInRange(space, query.range(), position, point.position()))
          .filter(point -> PlainFilter.passes(query.filter(), point))
          .sorted(closestFirst())
          .toList();
    }

    private Comparator<Feature> closestFirst() {
      return Comparator.comparingDouble(this::distanceTo).thenComparing(Feature::id);
    }

    private double distanceTo(Feature point) {
      return PlainGeometry.distance(space, position, point.position());
    }
  }
}
