package io.scopecast.testkit;

import static java.util.Objects.requireNonNull;

import com.google.common.geometry.S2CellId;
import com.google.common.geometry.S2LatLng;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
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

  /**
   * The features of a layer of points or zones that answer {@code query} at a position. The first
   * feature tells which the layer holds.
   */
  public static List<Feature> answer(
      Space space, Iterable<Feature> features, Query query, Position position) {
    boolean areZones =
        all(features).limit(1).anyMatch(feature -> !(feature.shape() instanceof Position));
    return answer(space, areZones ? LayerKind.ZONES : LayerKind.POINTS, features, query, position);
  }

  /** The same for a layer of a known kind, since a circle looks like a point. */
  public static List<Feature> answer(
      Space space, LayerKind kind, Iterable<Feature> features, Query query, Position position) {
    return query.accept(new Scan(space, kind, features, position)).stream()
        .map(feature -> PlainFilter.select(query.projection(), feature))
        .toList();
  }

  /** The distance to a point; or to a zone, inside which it is minus the distance to the border. */
  public static double signedDistance(Space space, Feature feature, Position position) {
    return PlainDistance.signed(
        space, requireNonNull(feature.shape()), radiusOf(feature), position);
  }

  private static double radiusOf(Feature zone) {
    Value radius = zone.properties().get("radius");
    return radius == null || zone.shape() instanceof Area
        ? 0
        : Double.parseDouble(radius.toString());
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
          public Boolean line(Line line) {
            throw new IllegalArgumentException("a line claims no cells");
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

  private record Scan(Space space, LayerKind kind, Iterable<Feature> features, Position position)
      implements Query.Visitor<List<Feature>> {
    @Override
    public List<Feature> nearest(Query.Nearest query) {
      if (kind == LayerKind.ZONES) {
        return nearestZones(query);
      }
      TreeSet<Feature> best = new TreeSet<>(closestFirst());
      double farthest = query.maxDistanceMeters();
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
              zone ->
                  PlainDistance.isWithin(
                      space, requireNonNull(zone.shape()), radiusOf(zone), position))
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

    @Override
    public List<Feature> inside(Query.Inside query) {
      return all(features)
          .filter(point -> PlainFilter.passes(query.filter(), point))
          .filter(
              point ->
                  PlainDistance.isWithin(
                      space, query.place(), query.radiusMeters(), point.position()))
          .sorted(closestFirst())
          .toList();
    }

    @Override
    public List<Feature> vicinity(Query.Vicinity query) {
      throw new IllegalArgumentException(
          "a vicinity has no one right answer; judge the answers that are made from it");
    }

    private List<Feature> nearestZones(Query.Nearest query) {
      return all(features)
          .filter(zone -> PlainFilter.passes(query.filter(), zone))
          .map(zone -> Map.entry(Math.max(0, signedDistance(space, zone, position)), zone))
          .filter(entry -> entry.getKey() <= query.maxDistanceMeters())
          .sorted(
              Map.Entry.<Double, Feature>comparingByKey()
                  .thenComparing(entry -> entry.getValue().id()))
          .limit(query.k())
          .map(entry -> entry.getValue().withShape(null))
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
