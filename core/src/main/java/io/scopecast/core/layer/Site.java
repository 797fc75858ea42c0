package io.scopecast.core.layer;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.index.Bounds;
import io.scopecast.core.index.BoxTree;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Vector;

/** A point feature, placed in the embedding of its space. */
record Site(Feature feature, Bounds bounds) implements BoxTree.Item {
  static Site of(Space space, Feature feature) {
    return new Site(feature, Bounds.at(space.embed(feature.position())));
  }

  Vector vector() {
    return new Vector(bounds.minX(), bounds.minY(), bounds.minZ());
  }

  Position position() {
    return feature.position();
  }
}
