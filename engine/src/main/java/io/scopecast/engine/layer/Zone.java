package io.scopecast.engine.layer;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.geometry.Region;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/** A zone feature with an index of its outline. */
record Zone(Feature feature, Region region, Bounds bounds) implements BoxTree.Item {
  static Zone of(Space space, Feature feature) {
    return new Zone(feature, Region.ofZone(space, feature), boundsOf(space, feature));
  }

  static Bounds boundsOf(Space space, Feature feature) {
    Envelope all = new Envelope();
    boxesOf(space, feature).forEach(box -> all.expandToInclude(box.envelope()));
    return Bounds.of(Box.of(all));
  }

  /** A box for each part of the zone, none of which wraps. */
  static List<Box> boxesOf(Space space, Feature feature) {
    return Features.footprint(space, LayerKind.ZONES, List.of(), List.of(feature));
  }

  /** Whether it is a circle or a corridor. */
  boolean isRound() {
    return region.radius() > 0;
  }
}
