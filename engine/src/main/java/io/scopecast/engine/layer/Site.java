package io.scopecast.engine.layer;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Vector;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A point feature, placed in the embedding of its space. */
final class Site implements BoxTree.Item {
  private final Feature feature;
  private final double x;
  private final double y;
  private final double z;

  /** For {@link VoronoiCache} alone. */
  volatile VoronoiCache.@Nullable Remembered remembered;

  Site(Space space, Feature feature) {
    this(feature, space.geometry().embed(feature.position()));
  }

  private Site(Feature feature, Vector vector) {
    this.feature = feature;
    this.x = vector.x();
    this.y = vector.y();
    this.z = vector.z();
  }

  /**
   * Visits the points in a box that does not wrap until {@code stop} says so, and returns whether
   * it did.
   */
  static boolean findIn(Space space, BoxTree<Site> sites, Box box, Predicate<Feature> stop) {
    return sites.find(
            Bounds.embedding(space, box),
            site -> box.contains(site.position()) && stop.test(site.feature))
        != null;
  }

  /** The same point for another index, in which it has other regions. */
  Site copy() {
    return new Site(feature, vector());
  }

  Feature feature() {
    return feature;
  }

  Vector vector() {
    return new Vector(x, y, z);
  }

  Position position() {
    return feature.position();
  }

  @Override
  public Bounds bounds() {
    return new Bounds(x, y, z, x, y, z);
  }
}
