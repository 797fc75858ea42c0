package io.scopecast.client.internal.cache;

import io.scopecast.core.internal.answer.NearestAnswers;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.ConvexRegion;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/**
 * Cuts a vast nearest scope down to the part around the client. On a coast, or at the edge of the
 * data, a scope runs out for 2,000 km, and a change anywhere on the continent might alter it. A
 * client that kept all of it true would have to hear of all those changes.
 */
final class LocalScope {
  private static final double MIN_RADIUS_METERS = 25_000;

  /** A scope is vast if it reaches this many times as far as its local part would. */
  private static final double VAST = 4;

  private LocalScope() {}

  /**
   * The answer within a window around the position, or null if its scope is small enough as it is.
   */
  static @Nullable ScopedAnswer around(Space space, ScopedAnswer answer, Position position) {
    if (!(answer.scope() instanceof PolygonScope polygon) || !polygon.contains(position)) {
      return null;
    }
    double radius =
        Math.max(MIN_RADIUS_METERS, 2 * NearestAnswers.radius(space, position, answer.features()));
    if (polygon.corners().stream()
        .allMatch(corner -> space.distance(position, corner) < VAST * radius)) {
      return null;
    }
    Frame frame = polygon.frame();
    Coordinate center = frame.project(position);
    Coordinate edge = frame.project(space.move(position, 0, radius));
    if (center == null || edge == null) {
      return null;
    }
    double half = center.distance(edge);
    PolygonScope part =
        ConvexRegion.of(polygon)
            .clip(1, 0, center.x + half)
            .clip(-1, 0, half - center.x)
            .clip(0, 1, center.y + half)
            .clip(0, -1, half - center.y)
            .toScope(frame, center, Double.POSITIVE_INFINITY);
    return part != null && part.contains(position)
        ? NearestAnswers.of(space, answer.features(), part)
        : null;
  }
}
