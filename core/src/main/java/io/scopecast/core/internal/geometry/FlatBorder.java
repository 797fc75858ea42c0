package io.scopecast.core.internal.geometry;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * Bounds the signed distance to a {@link Border} on a flat map, in a small part of the time that
 * the sphere takes. The bounds are a few parts in a thousand apart for a fence, so a geofence needs
 * the true distance only right at a threshold.
 */
final class FlatBorder {
  /** The map is good for this far beyond the zone. Nothing farther is told from this distance. */
  private static final double RANGE_METERS = 10_000;

  private final double radius;
  private final Box valid;

  /**
   * The least that a unit of x and of y stands for where the map is good, and how many times that
   * it may be.
   */
  private final Coordinate scale;

  private final double stretch;

  /** For each edge: x and y of its start, and of its end. */
  private final double[] edges;

  private final @Nullable Position anchor;
  private final boolean anchorInside;

  FlatBorder(Space space, Border border) {
    List<Coordinate> ends = new ArrayList<>();
    Envelope extent = new Envelope();
    for (List<Position> path : border.paths()) {
      for (int i = Math.min(1, path.size() - 1); i < path.size(); i++) {
        for (Position end : List.of(path.get(Math.max(0, i - 1)), path.get(i))) {
          ends.add(new Coordinate(end.x(), end.y()));
          extent.expandToInclude(end.x(), end.y());
        }
      }
    }
    this.radius = border.radius();
    this.anchor = border.anchor();
    this.anchorInside = border.isAnchorInside();
    this.edges = ends.stream().flatMapToDouble(end -> DoubleStream.of(end.x, end.y)).toArray();
    this.valid =
        ends.isEmpty()
            ? space.extent()
            : space.geometry().grown(Box.of(extent), radius + RANGE_METERS);
    this.scale =
        space.geometry().leastScale(Frame.FLAT, new Envelope(0, 0, valid.south(), valid.north()));
    double widest = Math.max(valid.south(), Math.min(valid.north(), 0));
    this.stretch =
        space.geometry().leastScale(Frame.FLAT, new Envelope(0, 0, widest, widest)).x / scale.x;
  }

  /**
   * At least the signed distance if {@code upper}, and otherwise at most. Infinite where the map
   * cannot tell.
   */
  double bound(Position position, boolean upper) {
    double unknown = upper ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    if (edges.length == 0) {
      return anchorInside ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    // The map is torn at the antimeridian, and has no scale at a pole.
    if (valid.wraps() || valid.width() >= 360 || !Double.isFinite(stretch)) {
      return unknown;
    }
    double flat = flatDistance(position);
    boolean inside = holdsByParity(position);
    if (anchor != null && flat < SpaceGeometry.EDGE_TOLERANCE) {
      return unknown;
    }
    double distance;
    if (upper == inside) {
      distance = Math.min(flat, radius + RANGE_METERS) - SpaceGeometry.EDGE_TOLERANCE;
    } else {
      distance =
          valid.contains(position)
              ? flat * stretch + SpaceGeometry.EDGE_TOLERANCE
              : Double.POSITIVE_INFINITY;
    }
    return (inside ? -distance : distance) - radius;
  }

  private double flatDistance(Position position) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < edges.length; i += 4) {
      double x = (position.x() - edges[i]) * scale.x;
      double y = (position.y() - edges[i + 1]) * scale.y;
      double alongX = (edges[i + 2] - edges[i]) * scale.x;
      double alongY = (edges[i + 3] - edges[i + 1]) * scale.y;
      double ahead = x * alongX + y * alongY;
      if (ahead > 0) {
        double squaredLength = alongX * alongX + alongY * alongY;
        double share = ahead >= squaredLength ? 1 : ahead / squaredLength;
        x -= share * alongX;
        y -= share * alongY;
      }
      double squared = x * x + y * y;
      least = squared < least ? squared : least;
    }
    return Math.sqrt(least);
  }

  /**
   * Whether polygons hold a position that is on none of their edges. A corner that lies on the way
   * from the anchor counts as to its right, so the two edges there count once or not at all.
   */
  boolean holdsByParity(Position to) {
    Position from = anchor;
    if (from == null) {
      return false;
    }
    boolean inside = anchorInside;
    for (int i = 0; i < edges.length; i += 4) {
      if (isLeft(from.x(), from.y(), to.x(), to.y(), edges[i], edges[i + 1])
          != isLeft(from.x(), from.y(), to.x(), to.y(), edges[i + 2], edges[i + 3])) {
        inside ^=
            isLeft(edges[i], edges[i + 1], edges[i + 2], edges[i + 3], from.x(), from.y())
                != isLeft(edges[i], edges[i + 1], edges[i + 2], edges[i + 3], to.x(), to.y());
      }
    }
    return inside;
  }

  private static boolean isLeft(
      double fromX, double fromY, double toX, double toY, double x, double y) {
    return org.locationtech.jts.algorithm.CGAlgorithmsDD.orientationIndex(
            fromX, fromY, toX, toY, x, y)
        > 0;
  }
}
