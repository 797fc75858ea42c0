package io.scopecast.core.query;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.scope.CellScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An answer, and the limits of its truth in space and under change.
 *
 * @param features the answer; empty means "nothing here"
 * @param scope where the answer stays true; it holds the position that was asked about
 * @param reach the box outside which no change can alter the answer anywhere in its scope
 * @param cells for a cell value, the other cells in which it is true; or null
 */
public record ScopedAnswer(
    List<Feature> features, Scope scope, Box reach, @Nullable CellScope cells) {
  /**
   * A scope is drawn slightly inside its cell, which leaves the neighbours that bound it just
   * beyond its corners' circles. This takes them in, so that a scope can grow when one is deleted.
   */
  private static final double CIRCLE_PADDING = 1.001;

  public ScopedAnswer {
    features = List.copyOf(features);
  }

  /** An answer that only a change inside its scope can alter. */
  public static ScopedAnswer local(Space space, List<Feature> features, Scope scope) {
    return new ScopedAnswer(features, scope, scope.bounds(space), null);
  }

  /**
   * An answer of point features that were chosen for being closest. A new site takes over some part
   * of a convex scope only if it takes over a corner, so it must lie within the circle around that
   * corner that passes through the farthest of the features.
   */
  public static ScopedAnswer closest(Space space, List<Feature> features, Scope scope) {
    Box reach =
        scope.corners().stream()
            .map(corner -> space.boxAround(corner, radius(space, corner, features)))
            .reduce(space::union)
            .orElse(space.extent());
    return new ScopedAnswer(features, scope, reach, null);
  }

  public ScopedAnswer withFeatures(List<Feature> others) {
    return new ScopedAnswer(others, scope, reach, cells);
  }

  /** The same answer in a part of its scope. */
  public ScopedAnswer withScope(Scope part) {
    return part.equals(scope) ? this : new ScopedAnswer(features, part, reach, cells);
  }

  /** Whether a change somewhere in {@code changed} might alter this answer. */
  public boolean mayBeAlteredBy(Space space, Box changed) {
    if (!reach.intersects(changed)) {
      return false;
    }
    if (features.isEmpty()
        || !(features.get(0).shape() instanceof Position)
        || !(scope instanceof PolygonScope)) {
      return true;
    }
    // The box around the circles of a coastal cell can span a continent that the circles spare.
    return scope.corners().stream()
        .anyMatch(corner -> space.distance(corner, changed) <= radius(space, corner, features));
  }

  private static double radius(Space space, Position corner, List<Feature> features) {
    double farthest = 0;
    for (Feature feature : features) {
      farthest = Math.max(farthest, space.distance(corner, feature.position()));
    }
    return farthest * CIRCLE_PADDING;
  }
}
