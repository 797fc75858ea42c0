package io.scopecast.core.internal.answer;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;

/** What is special about an answer of the closest points: which changes can alter it. */
public final class NearestAnswers {
  /**
   * A scope is drawn slightly inside its Voronoi region, which leaves the neighbours that bound it
   * just beyond its corners' circles. This takes them in, so that a scope can grow when one is
   * deleted.
   */
  private static final double CIRCLE_PADDING = 1.001;

  /** Up to this distance, the quick bound on it is close enough. */
  private static final double SHORT_METERS = 50_000;

  private NearestAnswers() {}

  /**
   * An answer of point features that were chosen for being closest. A new site takes over some part
   * of a convex scope only if it takes over a corner, so it must lie within the circle around that
   * corner that passes through the farthest of the features.
   */
  public static ScopedAnswer of(Space space, List<Feature> features, Scope scope) {
    Box reach = null;
    for (Position corner : scope.corners()) {
      Box circle = space.boxAround(corner, radiusOrMore(space, corner, features));
      reach = reach == null ? circle : space.geometry().union(reach, circle);
    }
    return new ScopedAnswer(features, scope, reach == null ? space.extent() : reach, null);
  }

  /** Whether a change somewhere in {@code changed} might alter such an answer. */
  public static boolean mayBeAlteredBy(Space space, ScopedAnswer answer, Box changed) {
    if (!answer.reach().intersects(changed)) {
      return false;
    }
    // The box around the circles of a coastal scope can span a continent that the circles spare.
    return !(answer.scope() instanceof PolygonScope polygon)
        || polygon.corners().stream()
            .anyMatch(
                corner ->
                    space.distance(corner, changed) <= radius(space, corner, answer.features()));
  }

  /** How close to a place a site must be to displace one of the features there, with a margin. */
  public static double radius(Space space, Position corner, List<Feature> features) {
    double farthest = 0;
    for (Feature feature : features) {
      farthest = Math.max(farthest, space.distance(corner, feature.position()));
    }
    return farthest * CIRCLE_PADDING;
  }

  private static double radiusOrMore(Space space, Position corner, List<Feature> features) {
    double farthest = 0;
    for (Feature feature : features) {
      farthest = Math.max(farthest, space.geometry().mostDistance(corner, feature.position()));
    }
    return farthest < SHORT_METERS ? farthest * CIRCLE_PADDING : radius(space, corner, features);
  }
}
