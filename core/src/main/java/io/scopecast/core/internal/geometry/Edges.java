package io.scopecast.core.internal.geometry;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.internal.index.ClosestFirst;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineString;

/**
 * Edges that are straight in x and y, with an index. Unlike a prepared geometry, it never changes.
 */
public final class Edges {
  private static final int EDGES_PER_RUN = 8;

  /** A few consecutive edges. */
  public record Run(List<Coordinate> points, Bounds bounds) implements BoxTree.Item {
    public LineString line() {
      return Area.JTS.createLineString(points.toArray(Coordinate[]::new));
    }

    /** The box of the edge that starts at this point. */
    public Box boxOf(int edge) {
      Coordinate a = points.get(edge);
      Coordinate b = points.get(edge + 1);
      return new Box(
          Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y));
    }

    private Position position(int point) {
      return new Position(points.get(point).x, points.get(point).y);
    }
  }

  private final BoxTree<Run> runs;

  /** A path of one point counts as an edge of no length. */
  Edges(List<List<Coordinate>> paths) {
    List<Run> all = new ArrayList<>();
    for (List<Coordinate> given : paths) {
      List<Coordinate> path = given.size() == 1 ? List.of(given.get(0), given.get(0)) : given;
      for (int i = 0; i < path.size() - 1; i += EDGES_PER_RUN) {
        List<Coordinate> run = path.subList(i, Math.min(path.size(), i + EDGES_PER_RUN + 1));
        Envelope envelope = new Envelope();
        run.forEach(envelope::expandToInclude);
        all.add(new Run(run, Bounds.of(Box.of(envelope))));
      }
    }
    this.runs = BoxTree.of(all);
  }

  static Edges of(List<List<Position>> paths) {
    return new Edges(
        paths.stream()
            .map(
                path ->
                    path.stream()
                        .map(p -> new Coordinate(p.x(), p.y()))
                        .collect(toUnmodifiableList()))
            .collect(toUnmodifiableList()));
  }

  static Edges around(Area area) {
    return new Edges(
        area.rings().stream()
            .map(ring -> Arrays.asList(ring.getCoordinates()))
            .collect(toUnmodifiableList()));
  }

  public BoxTree<Run> runs() {
    return runs;
  }

  /** Infinite if there are no edges. */
  double distance(Space space, Position from) {
    SpaceGeometry geometry = space.geometry();
    double[] least = {Double.POSITIVE_INFINITY};
    DoubleSupplier limit = () -> least[0];
    runs.search(
        bounds -> geometry.leastDistance(from, bounds.box()),
        limit,
        run ->
            ClosestFirst.visit(
                run.points().size() - 1,
                edge -> geometry.leastDistance(from, run.boxOf(edge)),
                limit,
                edge ->
                    least[0] =
                        Math.min(
                            least[0],
                            geometry.distance(from, run.position(edge), run.position(edge + 1)))));
    return least[0];
  }

  /**
   * Whether {@link #distance} is at most the limit. {@code effort} is as in {@link
   * Region#covers(Position, IntConsumer)}.
   */
  boolean comeWithin(Space space, Position position, double limit, IntConsumer effort) {
    SpaceGeometry geometry = space.geometry();
    boolean[] found = {false};
    runs.search(
        bounds -> {
          effort.accept(5);
          return geometry.leastDistance(position, bounds.box());
        },
        () -> found[0] ? -1 : limit,
        run -> {
          for (int edge = 0; !found[0] && edge < run.points().size() - 1; edge++) {
            boolean isNear = geometry.leastDistance(position, run.boxOf(edge)) <= limit;
            effort.accept(isNear ? 60 : 5);
            found[0] =
                isNear
                    && geometry.distance(position, run.position(edge), run.position(edge + 1))
                        <= limit;
          }
        });
    return found[0];
  }

  /**
   * Whether an edge passes exactly through a position, by any of its {@linkplain
   * SpaceGeometry#aliases names}.
   */
  boolean touches(Space space, Position position) {
    for (Box alias : space.geometry().aliases(position)) {
      Coordinate point = new Coordinate(alias.west(), alias.south());
      // An alias with a width is a pole, which an edge touches by reaching its latitude.
      Predicate<Run> passes =
          run ->
              alias.width() > 0
                  || org.locationtech.jts.algorithm.PointLocation.isOnLine(
                      point, run.points().toArray(Coordinate[]::new));
      if (runs.find(Bounds.of(alias), passes) != null) {
        return true;
      }
    }
    return false;
  }

  /**
   * The edges that may meet the surroundings, joined into paths; or null if they have more points
   * than allowed.
   */
  @Nullable List<List<Position>> pathsIn(Surroundings wanted, int maxPoints) {
    List<List<Position>> paths = new ArrayList<>();
    int[] points = {0};
    Predicate<Run> overflows =
        run -> {
          List<Position> path = null;
          for (int edge = 0; edge < run.points().size() - 1; edge++) {
            if (!wanted.mayMeet(run.boxOf(edge))) {
              path = null;
              continue;
            }
            if (path == null) {
              path = new ArrayList<>(List.of(run.position(edge)));
              paths.add(path);
              points[0]++;
            }
            if (!run.position(edge + 1).equals(run.position(edge))) {
              path.add(run.position(edge + 1));
              points[0]++;
            }
          }
          return points[0] > maxPoints;
        };
    return wanted.anyIn(runs, overflows) ? null : paths;
  }
}
