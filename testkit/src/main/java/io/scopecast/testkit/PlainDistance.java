package io.scopecast.testkit;

import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Distances to lines and polygons as the manual defines them, found by sampling each edge and
 * narrowing in.
 */
final class PlainDistance {
  /**
   * An edge is sampled at least this often, in degrees, so that each stretch has one closest point.
   */
  private static final double DEGREES_PER_STRETCH = 5;

  private static final int NARROWINGS = 48;
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** A millimetre or so, in degrees. */
  private static final double BESIDE_SEAM = 1e-8;

  private PlainDistance() {}

  static boolean isWithin(Space space, Shape shape, double radius, Position position) {
    return (shape instanceof Area area && radius == 0)
        ? PlainGeometry.covers(space, area, position)
        : signed(space, shape, radius, position) <= 0;
  }

  /** The distance to all that is within a radius of a shape, which is negative inside. */
  static double signed(Space space, Shape shape, double radius, Position position) {
    if (shape instanceof Position point) {
      return PlainGeometry.distance(space, position, point) - radius;
    }
    if (shape instanceof Line line) {
      return toEdges(space, edgesOf(line.paths()).map(PlainDistance::theShortWay), position)
          - radius;
    }
    Area area = (Area) shape;
    Stream<Edge> edges = area.polygons().stream().flatMap(PlainDistance::edgesOf);
    return PlainGeometry.covers(space, area, position)
        ? -toEdges(space, edges.filter(edge -> isBorder(space, area, edge)), position) - radius
        : toEdges(space, edges, position) - radius;
  }

  private record Edge(Position from, Position to) {
    Position at(double share) {
      return new Position(
          from.x() + share * (to.x() - from.x()), from.y() + share * (to.y() - from.y()));
    }

    double degrees() {
      return Math.abs(to.x() - from.x()) + Math.abs(to.y() - from.y());
    }
  }

  private static Stream<Edge> edgesOf(List<List<Position>> paths) {
    return paths.stream()
        .flatMap(
            path ->
                IntStream.range(1, path.size())
                    .mapToObj(i -> new Edge(path.get(i - 1), path.get(i))));
  }

  private static Edge theShortWay(Edge edge) {
    double eastward = edge.to().x() - edge.from().x();
    return Math.abs(eastward) <= 180
        ? edge
        : new Edge(
            edge.from(), new Position(edge.to().x() - Math.copySign(360, eastward), edge.to().y()));
  }

  /**
   * An edge along a pole is none, and neither is one along the antimeridian if the area goes on
   * beyond its middle.
   */
  private static boolean isBorder(Space space, Area area, Edge edge) {
    Position middle = edge.at(0.5);
    return !space.equals(Space.EARTH)
        || (Math.abs(middle.lat()) < 90
            && (Math.abs(middle.lon()) < 180
                || !PlainGeometry.covers(
                    space,
                    area,
                    new Position(Math.copySign(180 - BESIDE_SEAM, -middle.lon()), middle.lat()))));
  }

  private static double toEdges(Space space, Stream<Edge> edges, Position position) {
    List<Edge> all = edges.toList();
    double[] toEnds =
        all.stream()
            .mapToDouble(
                edge ->
                    Math.min(
                        PlainGeometry.distance(space, position, edge.from()),
                        PlainGeometry.distance(space, position, edge.to())))
            .toArray();
    double least = Arrays.stream(toEnds).min().orElse(Double.POSITIVE_INFINITY);
    double metersPerDegree = PlainGeometry.distance(space, new Position(0, 0), new Position(0, 1));
    for (int i = 0; i < toEnds.length; i++) {
      Edge edge = all.get(i);
      int stretches =
          space.equals(Space.EARTH) ? (int) Math.ceil(edge.degrees() / DEGREES_PER_STRETCH) : 1;
      for (int n = 0;
          n < stretches && toEnds[i] - edge.degrees() * metersPerDegree / 2 < least;
          n++) {
        double found =
            narrowIn(
                share -> PlainGeometry.distance(space, position, edge.at(share)),
                (double) n / stretches,
                (n + 1.0) / stretches);
        // A corner that two zones share must give both the very same distance.
        least = found < least - 1e-8 ? found : least;
      }
    }
    return least;
  }

  /** Golden-section search. */
  private static double narrowIn(DoubleUnaryOperator distanceAt, double from, double to) {
    double low = from;
    double high = to;
    double probe = low + GOLDEN * (high - low);
    double least = distanceAt.applyAsDouble(probe);
    for (int i = 0; i < NARROWINGS; i++) {
      // The probe is nearer to the high end, and the next one mirrors it.
      double next = high + GOLDEN * (low - high);
      double there = distanceAt.applyAsDouble(next);
      if (there < least) {
        high = probe;
        probe = next;
        least = there;
      } else {
        low = high;
        high = next;
      }
    }
    return least;
  }
}
