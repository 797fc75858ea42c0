package io.scopecast.core.space;

/**
 * Finds the closest point of an edge that is straight in longitude and latitude. Such an edge is a
 * curve on the sphere, and near a pole a spiral, so there is no formula. It is halved until each
 * stretch that could hold the point is as good as its chord. Lengths are in Earth radii.
 */
final class EarthEdge {
  /** A chord may stray this far from its stretch, so the distance is out by twice this at most. */
  private static final double MAX_STRAY = 0.4 * SpaceGeometry.EDGE_TOLERANCE / Earth.RADIUS_METERS;

  private final SpaceGeometry earth;
  private final Vector from;
  private final Position start;
  private final Position end;

  /**
   * How far the whole edge strays from its chord at most. A share s of it strays s squared times
   * that.
   */
  private final double stray;

  /**
   * No point of the edge is closer than its latitudes are. Seen from a pole, a whole parallel is
   * that close.
   */
  private final double floor;

  private double least = Double.POSITIVE_INFINITY;
  private double closestShare;

  private EarthEdge(SpaceGeometry earth, Position position, Position start, Position end) {
    this.earth = earth;
    this.from = earth.embed(position);
    this.start = start;
    this.end = end;
    double south = Math.min(start.lat(), end.lat());
    double north = Math.max(start.lat(), end.lat());
    double along = Math.toRadians(north - south);
    double across = Math.toRadians(Math.abs(end.lon() - start.lon()));
    // The cosine of a latitude is at most the angle to the pole.
    double widest = Math.min(1, Math.toRadians(90 - Math.max(south, -north)));
    this.stray = (along * along + 2 * along * across + widest * across * across) / 8;
    double gap = Math.max(south - position.lat(), position.lat() - north);
    this.floor = gap > 0 ? 2 * Math.sin(Math.toRadians(gap) / 2) : 0;
  }

  /** It is the same point whichever way the edge runs, so that zones which share an edge tie. */
  static Position closestPoint(SpaceGeometry earth, Position position, Position a, Position b) {
    if (a.equals(b)) {
      return a;
    }
    boolean inOrder = a.lon() != b.lon() ? a.lon() < b.lon() : a.lat() < b.lat();
    EarthEdge edge = new EarthEdge(earth, position, inOrder ? a : b, inOrder ? b : a);
    edge.search(0, earth.embed(edge.start), 1, earth.embed(edge.end));
    return edge.at(edge.closestShare);
  }

  private void search(double low, Vector first, double high, Vector last) {
    Vector chord = last.minus(first);
    Vector offset = from.minus(first);
    double squaredLength = chord.dot(chord);
    double foot =
        squaredLength == 0 ? 0 : Math.max(0, Math.min(1, offset.dot(chord) / squaredLength));
    double distance = Math.sqrt(offset.squaredDistance(chord.times(foot)));
    double doubt = stray * (high - low) * (high - low);
    if (doubt <= MAX_STRAY) {
      if (distance < least) {
        least = distance;
        closestShare = low + foot * (high - low);
      }
    } else if (distance - doubt < least && least > floor + MAX_STRAY) {
      double middle = (low + high) / 2;
      Vector between = earth.embed(at(middle));
      if (foot < 0.5) {
        search(low, first, middle, between);
        search(middle, between, high, last);
      } else {
        search(middle, between, high, last);
        search(low, first, middle, between);
      }
    }
  }

  private Position at(double share) {
    return share == 1
        ? end
        : new Position(
            start.lon() + share * (end.lon() - start.lon()),
            start.lat() + share * (end.lat() - start.lat()));
  }
}
