package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.scope.CellScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An answer, and the limits of its truth in space and under change. */
@Internal
public final class ScopedAnswer {
  /**
   * A scope is drawn slightly inside its cell, which leaves the neighbours that bound it just
   * beyond its corners' circles. This takes them in, so that a scope can grow when one is deleted.
   */
  private static final double CIRCLE_PADDING = 1.001;

  private static final int MAX_KEPT_BYTES = 4_096;

  private static final Box BOUNDLESS =
      new Box(-Double.MAX_VALUE, -Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE);

  private record Selected(Projection projection, ScopedAnswer answer) {}

  private final List<Feature> features;
  private final Scope scope;
  private final Box reach;
  private final @Nullable CellScope cells;

  // A layer gives one answer to many callers, so what is made from it is kept for the next.
  private volatile @Nullable Selected lastSelected;
  private volatile byte @Nullable [] encoded;

  public ScopedAnswer(List<Feature> features, Scope scope, Box reach, @Nullable CellScope cells) {
    this.features = List.copyOf(features);
    this.scope = scope;
    this.reach = reach;
    this.cells = cells;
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

  /**
   * An answer of which nothing is known but that it is true here and now. Any change may alter it.
   */
  public static ScopedAnswer onlyAt(Position position, List<Feature> features) {
    return new ScopedAnswer(features, new Scope.Spot(position), BOUNDLESS, null);
  }

  /** Empty means "nothing here". */
  public List<Feature> features() {
    return features;
  }

  /** Where the answer stays true. It holds the position that was asked about. */
  public Scope scope() {
    return scope;
  }

  /** The box outside which no change can alter the answer anywhere in its scope. */
  public Box reach() {
    return reach;
  }

  /** For a cell value, the other cells in which it is true; or null. */
  public @Nullable CellScope cells() {
    return cells;
  }

  /** The same answer with only some properties. */
  public ScopedAnswer selecting(Projection projection) {
    if (projection.names() == null) {
      return this;
    }
    Selected selected = lastSelected;
    if (selected == null || !selected.projection().equals(projection)) {
      selected =
          new Selected(projection, withFeatures(features.stream().map(projection::apply).toList()));
      // The names are the caller's, so they could be of any size.
      lastSelected = projection.isShort() ? selected : null;
    }
    return selected.answer();
  }

  /**
   * The answer's bytes on the wire, which must not be modified. Every caller must bring the same
   * encoder.
   */
  public byte[] encoded(Function<ScopedAnswer, byte[]> encoder) {
    byte[] bytes = encoded;
    if (bytes == null) {
      bytes = encoder.apply(this);
      encoded = bytes.length <= MAX_KEPT_BYTES ? bytes : null;
    }
    return bytes;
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

  /** How close to a place a site must be to displace one of the features there, with a margin. */
  public static double radius(Space space, Position corner, List<Feature> features) {
    double farthest = 0;
    for (Feature feature : features) {
      farthest = Math.max(farthest, space.distance(corner, feature.position()));
    }
    return farthest * CIRCLE_PADDING;
  }
}
