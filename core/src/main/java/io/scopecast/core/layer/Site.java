package io.scopecast.core.layer;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.index.Bounds;
import io.scopecast.core.index.BoxTree;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Vector;
import org.jspecify.annotations.Nullable;

/** A point feature, placed in the embedding of its space. */
final class Site implements BoxTree.Item {
  private final Feature feature;
  private final double x;
  private final double y;
  private final double z;

  /** For {@link CellMemory} alone. */
  volatile CellMemory.@Nullable Remembered remembered;

  Site(Space space, Feature feature) {
    Vector vector = space.embed(feature.position());
    this.feature = feature;
    this.x = vector.x();
    this.y = vector.y();
    this.z = vector.z();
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
