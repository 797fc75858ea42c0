package io.scopecast.core.internal.geometry;

import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * The part of a zone's border that matters within some scope. With it a client tells for itself
 * whether it is in the zone, and how far from the border. {@code Border} in {@code geometry.proto}
 * defines it.
 */
public final class Border {
  private final List<List<Position>> paths;
  private final double radius;
  private final @Nullable Position anchor;
  private final boolean anchorInside;
  private final double depth;

  /** Only a client needs them. Threads may race to make them, since they are immutable. */
  private @Nullable Edges edges;

  /**
   * A border.
   *
   * @param paths edges of polygons; or the centre of a circle, or the middle of a corridor
   * @param radius zero for polygons
   * @param anchor for polygons, a position that is on no edge
   * @param depth about how far inside the whole zone one can get
   */
  public Border(
      List<List<Position>> paths,
      double radius,
      @Nullable Position anchor,
      boolean anchorInside,
      double depth) {
    if (paths.stream().anyMatch(List::isEmpty)
        || !(radius >= 0 && depth >= 0)
        || (radius == 0) == (anchor == null)) {
      throw new IllegalArgumentException(
          "a border has no empty path, and either a radius or an anchor");
    }
    this.paths = paths.stream().map(List::copyOf).toList();
    this.radius = radius;
    this.anchor = anchor;
    this.anchorInside = anchorInside;
    this.depth = depth;
  }

  public List<List<Position>> paths() {
    return paths;
  }

  public double radius() {
    return radius;
  }

  public @Nullable Position anchor() {
    return anchor;
  }

  public boolean isAnchorInside() {
    return anchorInside;
  }

  public double depth() {
    return depth;
  }

  /** The number of points in its paths. */
  public int size() {
    return paths.stream().mapToInt(List::size).sum();
  }

  /** Whether the zone is nowhere near the scope. */
  public boolean isAbsent() {
    return paths.isEmpty() && !anchorInside;
  }

  /**
   * As {@link Region#signedDistance} where the border is known, and of greater size where it lies
   * beyond.
   */
  public double signedDistance(Space space, Position position) {
    Edges indexed = edges;
    if (indexed == null) {
      indexed = Edges.of(paths);
      edges = indexed;
    }
    double distance = indexed.distance(space, position);
    if (anchor == null) {
      return distance - radius;
    }
    if (distance <= SpaceGeometry.EDGE_TOLERANCE && indexed.touches(space, position)) {
      return 0;
    }
    return anchorInside != isCrossedOddly(indexed, anchor, position)
        ? -distance
        : Math.max(distance, Double.MIN_VALUE);
  }

  /**
   * A corner that lies on the way counts as to its right, so the two edges there count once or not
   * at all.
   */
  private static boolean isCrossedOddly(Edges edges, Position from, Position to) {
    Coordinate start = new Coordinate(from.x(), from.y());
    Coordinate end = new Coordinate(to.x(), to.y());
    boolean odd = false;
    for (Edges.Run run : edges.runs().overlapping(Bounds.of(Box.of(new Envelope(start, end))))) {
      Coordinate a = run.points().get(0);
      boolean wasLeft = Orientation.index(start, end, a) > 0;
      for (int i = 1; i < run.points().size(); i++) {
        Coordinate b = run.points().get(i);
        boolean isLeft = Orientation.index(start, end, b) > 0;
        odd ^= isLeft != wasLeft && Orientation.index(a, b, start) != Orientation.index(a, b, end);
        wasLeft = isLeft;
        a = b;
      }
    }
    return odd;
  }
}
