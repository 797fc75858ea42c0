package io.scopecast.engine.layer;

import io.scopecast.core.internal.geometry.ConvexRegion;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Vector;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;

/**
 * Around each corner of a convex region, the circle through the farthest of some sites. Another
 * site can displace one of them somewhere in the region only if it lies in such a circle.
 */
final class CornerCircles {
  private final Vector[] centers;
  private final double[] squaredRadii;

  /**
   * The circles are {@code margin} wider than that. Like all lengths here, it is in the embedding.
   */
  CornerCircles(Frame frame, ConvexRegion region, List<Vector> members, double margin) {
    centers = new Vector[region.size()];
    squaredRadii = new double[region.size()];
    for (int i = 0; i < centers.length; i++) {
      Coordinate corner = region.corner(i);
      centers[i] = frame.embed(corner.x, corner.y);
      double farthest = 0;
      for (Vector member : members) {
        farthest = Math.max(farthest, centers[i].squaredDistance(member));
      }
      double radius = Math.sqrt(farthest) + margin;
      squaredRadii[i] = radius * radius;
    }
  }

  /** The circles lie within this squared distance of any member. */
  double squaredSpan() {
    double widest = 0;
    for (double squaredRadius : squaredRadii) {
      widest = Math.max(widest, squaredRadius);
    }
    return 4 * widest;
  }

  boolean hold(Vector point) {
    for (int i = 0; i < centers.length; i++) {
      if (centers[i].squaredDistance(point) <= squaredRadii[i]) {
        return true;
      }
    }
    return false;
  }

  boolean meet(BoxTree.Part part) {
    for (int i = 0; i < centers.length; i++) {
      if (part.squaredDistance(centers[i]) <= squaredRadii[i]) {
        return true;
      }
    }
    return false;
  }
}
