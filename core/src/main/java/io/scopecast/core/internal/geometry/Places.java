package io.scopecast.core.internal.geometry;

import io.scopecast.core.space.Area;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Points, lines and areas, taken as their points. */
public final class Places {
  private static final Shape.Visitor<Stream<Position>> POINTS =
      new Shape.Visitor<>() {
        @Override
        public Stream<Position> point(Position point) {
          return Stream.of(point);
        }

        @Override
        public Stream<Position> line(Line line) {
          return line.paths().stream().flatMap(List::stream);
        }

        @Override
        public Stream<Position> area(Area area) {
          return Arrays.stream(area.geometry().getCoordinates())
              .map(corner -> new Position(corner.x, corner.y));
        }

        @Override
        public Stream<Position> cells(CellIds cells) {
          return Stream.empty();
        }
      };

  private Places() {}

  /** None for cells. */
  public static Stream<Position> pointsOf(Shape shape) {
    return shape.accept(POINTS);
  }

  public static Position firstPointOf(Shape place) {
    return pointsOf(place).findFirst().orElseThrow();
  }

  /**
   * Throws {@code IllegalArgumentException} for cells, and for a shape that has too many points or
   * is not on the Earth.
   */
  public static void check(Shape place, int maxPoints) {
    long points = pointsOf(place).count();
    if (points == 0) {
      throw new IllegalArgumentException("a place is a point, a line or an area, and not cells");
    }
    if (points > maxPoints) {
      throw new IllegalArgumentException(
          "the place has " + points + " points, and the limit is " + maxPoints + "; simplify it");
    }
    pointsOf(place).forEach(Space.EARTH::check);
  }
}
