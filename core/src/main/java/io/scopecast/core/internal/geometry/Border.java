package io.scopecast.core.internal.geometry;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  private @Nullable FlatBorder flat;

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
    this.paths = paths.stream().map(List::copyOf).collect(toUnmodifiableList());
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
    return flat(space).holdsByParity(position) ? -distance : Math.max(distance, Double.MIN_VALUE);
  }

  /** A quick figure that {@link #signedDistance} is not below. */
  public double leastSignedDistance(Space space, Position position) {
    return flat(space).bound(position, false);
  }

  /** A quick figure that {@link #signedDistance} is not above. */
  public double mostSignedDistance(Space space, Position position) {
    return flat(space).bound(position, true);
  }

  private FlatBorder flat(Space space) {
    FlatBorder made = flat;
    if (made == null) {
      made = new FlatBorder(space, this);
      flat = made;
    }
    return made;
  }

  /** Whether both have the same edges and radius. */
  public boolean runsAs(Border other) {
    return radius == other.radius && paths.equals(other.paths);
  }
}
