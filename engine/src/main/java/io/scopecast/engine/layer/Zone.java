package io.scopecast.engine.layer;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.algorithm.RayCrossingCounter;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;

/** A zone feature with an index of its outline. Unlike a prepared geometry, it never changes. */
record Zone(Feature feature, Area area, Bounds bounds, BoxTree<Zone.Run> outline)
    implements BoxTree.Item {
  private static final int EDGES_PER_RUN = 8;

  /** A few consecutive edges. */
  record Run(List<Coordinate> points, Bounds bounds) implements BoxTree.Item {
    LineString line() {
      return Area.JTS.createLineString(points.toArray(Coordinate[]::new));
    }
  }

  static Zone of(Feature feature) {
    Area area = (Area) requireNonNull(feature.shape());
    List<Run> runs = new ArrayList<>();
    for (LinearRing ring : area.rings()) {
      List<Coordinate> points = Arrays.asList(ring.getCoordinates());
      for (int i = 0; i < points.size() - 1; i += EDGES_PER_RUN) {
        List<Coordinate> run = points.subList(i, Math.min(points.size(), i + EDGES_PER_RUN + 1));
        Envelope envelope = new Envelope();
        run.forEach(envelope::expandToInclude);
        runs.add(new Run(run, Bounds.of(Box.of(envelope))));
      }
    }
    return new Zone(feature, area, boundsOf(area), BoxTree.of(runs));
  }

  static Bounds boundsOf(Area area) {
    return Bounds.of(Box.of(area.geometry().getEnvelopeInternal()));
  }

  /** Whether the zone, boundary included, holds one of {@link Space#aliases}. */
  boolean covers(Box alias) {
    if (alias.width() > 0) {
      // The alias is a pole, which a zone holds by reaching its latitude.
      return outline.find(Bounds.of(alias), run -> true) != null;
    }
    RayCrossingCounter counter =
        new RayCrossingCounter(new Coordinate(alias.west(), alias.south()));
    Box ray = new Box(alias.west(), alias.south(), bounds.maxX(), alias.south());
    for (Run run : outline.overlapping(Bounds.of(ray))) {
      for (int i = 1; i < run.points().size(); i++) {
        counter.countSegment(run.points().get(i - 1), run.points().get(i));
      }
    }
    return counter.getLocation() != Location.EXTERIOR;
  }
}
