package io.scopecast.core.internal.geometry;

import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Polygon;

/** An immutable convex polygon in a frame, cut down by half-planes and then rounded inward. */
public final class ConvexRegion {
  /** Grid steps across the region's thickness: rounding then costs under 0.1 % of its area. */
  private static final int STEPS_ACROSS = 1 << 12;

  /** Keeps whole grid coordinates, and the margin of one step, well within a double's digits. */
  private static final int MAX_COORDINATE_BITS = 44;

  /** Counter-clockwise. */
  private final List<Corner> corners;

  /** The points with {@code a·u + b·v ≤ limit}, where (a, b) is a unit vector. */
  private record HalfPlane(double a, double b, double limit) {
    double excess(double u, double v) {
      return a * u + b * v - limit;
    }
  }

  /**
   * A corner and the edge that leaves it. Edges are kept as they were given because one that is
   * worked out from two nearly coincident corners could point anywhere.
   */
  private record Corner(Coordinate point, HalfPlane edge) {}

  private ConvexRegion(List<Corner> corners) {
    this.corners = corners;
  }

  public static ConvexRegion of(Envelope box) {
    return of(
        List.of(
            new Coordinate(box.getMinX(), box.getMinY()),
            new Coordinate(box.getMaxX(), box.getMinY()),
            new Coordinate(box.getMaxX(), box.getMaxY()),
            new Coordinate(box.getMinX(), box.getMaxY())));
  }

  /** The region with these distinct corners, given counter-clockwise. */
  public static ConvexRegion of(List<Coordinate> points) {
    List<Corner> corners = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      Coordinate from = points.get(i);
      Coordinate to = points.get((i + 1) % points.size());
      double a = (to.y - from.y) / from.distance(to);
      double b = (from.x - to.x) / from.distance(to);
      corners.add(new Corner(from, new HalfPlane(a, b, a * from.x + b * from.y)));
    }
    return new ConvexRegion(corners);
  }

  /** The region of a scope that is convex, in the scope's frame. */
  public static ConvexRegion of(PolygonScope convex) {
    Coordinate[] ring = convex.polygon().getExteriorRing().getCoordinates();
    List<Coordinate> corners = new ArrayList<>(Arrays.asList(ring).subList(1, ring.length));
    if (!Orientation.isCCW(ring)) {
      Collections.reverse(corners);
    }
    return of(corners);
  }

  public List<Coordinate> corners() {
    List<Coordinate> points = new ArrayList<>(corners.size());
    corners.forEach(corner -> points.add(corner.point()));
    return points;
  }

  /** The part in which {@code a·u + b·v ≤ limit}. */
  public ConvexRegion clip(double a, double b, double limit) {
    double length = Math.sqrt(a * a + b * b);
    if (length == 0) {
      return limit >= 0 ? this : new ConvexRegion(List.of());
    }
    return clip(new HalfPlane(a / length, b / length, limit / length));
  }

  /**
   * The part that is closer to one embedded point than to another, by at least {@code lead} in
   * squared distance.
   */
  public ConvexRegion closerTo(
      Frame frame, Vector origin, Vector winner, Vector rival, double lead) {
    Vector apart = rival.minus(winner);
    double leadAtOrigin = apart.dot(rival.minus(origin)) + apart.dot(winner.minus(origin));
    return clip(apart.dot(frame.east()), apart.dot(frame.north()), (leadAtOrigin - lead) / 2);
  }

  private ConvexRegion clip(HalfPlane cut) {
    List<Corner> kept = new ArrayList<>(corners.size() + 1);
    for (int i = 0; i < corners.size(); i++) {
      Corner corner = corners.get(i);
      Coordinate from = corner.point();
      Coordinate to = corners.get((i + 1) % corners.size()).point();
      double fromExcess = cut.excess(from.x, from.y);
      double toExcess = cut.excess(to.x, to.y);
      if (fromExcess <= 0) {
        kept.add(corner);
      }
      if ((fromExcess <= 0) != (toExcess <= 0)) {
        Coordinate crossing =
            new LineSegment(from, to).pointAlong(fromExcess / (fromExcess - toExcess));
        kept.add(new Corner(crossing, fromExcess <= 0 ? cut : corner.edge()));
      }
    }
    return new ConvexRegion(kept);
  }

  /**
   * A scope just inside this region, or null if the region is too thin for one.
   *
   * @param keep a point that the scope should hold even if it lies close to an edge, or null
   * @param detail the size of the features that matter, if that is less than the region's own
   */
  public @Nullable PolygonScope toScope(Frame frame, @Nullable Coordinate keep, double detail) {
    double step = Math.min(thickness(), detail) / STEPS_ACROSS;
    double extent = 0;
    for (Corner corner : corners) {
      extent = Math.max(extent, Math.max(Math.abs(corner.point().x), Math.abs(corner.point().y)));
      if (keep != null) {
        step = Math.min(step, -corner.edge().excess(keep.x, keep.y) / 4);
      }
    }
    if (!(step > 0)) {
      return null;
    }
    int exponent = Math.max(Math.getExponent(step), Math.getExponent(extent) - MAX_COORDINATE_BITS);
    // Rounding moves a corner by 0.71 steps at most, so a margin of one step keeps it inside.
    ConvexRegion inset = this;
    for (Corner corner : corners) {
      HalfPlane edge = corner.edge();
      inset =
          inset.clip(new HalfPlane(edge.a(), edge.b(), edge.limit() - Math.scalb(1.0, exponent)));
    }
    Coordinate[] rounded =
        inset.corners().stream().map(point -> onGrid(point, exponent)).toArray(Coordinate[]::new);
    return new ConvexHull(rounded, Area.JTS).getConvexHull() instanceof Polygon hull
        ? GridPolygons.toScope(frame, exponent, hull)
        : null;
  }

  private static Coordinate onGrid(Coordinate point, int exponent) {
    return new Coordinate(
        Math.rint(Math.scalb(point.x, -exponent)) + 0.0,
        Math.rint(Math.scalb(point.y, -exponent)) + 0.0);
  }

  /** Area over perimeter: a quarter to a half of the width, and NaN for an empty region. */
  private double thickness() {
    double area = 0;
    double perimeter = 0;
    for (int i = 0; i < corners.size(); i++) {
      Coordinate first = corners.get(0).point();
      Coordinate from = corners.get(i).point();
      Coordinate to = corners.get((i + 1) % corners.size()).point();
      area += ((from.x - first.x) * (to.y - first.y) - (to.x - first.x) * (from.y - first.y)) / 2;
      perimeter += from.distance(to);
    }
    return area / perimeter;
  }
}
