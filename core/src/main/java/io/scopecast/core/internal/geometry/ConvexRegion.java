package io.scopecast.core.internal.geometry;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** An immutable convex polygon in a frame, cut down by half-planes and then rounded inward. */
public final class ConvexRegion {
  /** Grid steps across the region's thickness: rounding then costs under 0.1 % of its area. */
  private static final int STEPS_ACROSS = 1 << 12;

  /** Keeps whole grid coordinates, and the margin of one step, well within a double's digits. */
  private static final int MAX_COORDINATE_BITS = 44;

  // A corner is its point (U, V) and the edge that leaves it, which keeps the points with A·u + B·v
  // ≤ LIMIT for a unit vector (A, B). Edges are kept as they were given, because one that is worked
  // out from two nearly coincident corners could point anywhere.
  private static final int U = 0;
  private static final int V = 1;
  private static final int A = 2;
  private static final int B = 3;
  private static final int LIMIT = 4;
  private static final int CORNER = 5;

  /** Counter-clockwise. */
  private final double[] corners;

  private ConvexRegion(double[] corners) {
    this.corners = corners;
  }

  public static ConvexRegion of(Envelope box) {
    double west = box.getMinX();
    double south = box.getMinY();
    double east = box.getMaxX();
    double north = box.getMaxY();
    return new ConvexRegion(
        new double[] {
          west, south, 0, -1, -south, east, south, 1, 0, east, east, north, 0, 1, north, west,
          north, -1, 0, -west
        });
  }

  /** The region with these distinct corners, given counter-clockwise. */
  public static ConvexRegion of(List<Coordinate> points) {
    double[] corners = new double[CORNER * points.size()];
    for (int i = 0; i < points.size(); i++) {
      Coordinate from = points.get(i);
      Coordinate to = points.get((i + 1) % points.size());
      double a = (to.y - from.y) / from.distance(to);
      double b = (from.x - to.x) / from.distance(to);
      System.arraycopy(
          new double[] {from.x, from.y, a, b, a * from.x + b * from.y},
          0,
          corners,
          CORNER * i,
          CORNER);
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

  /** The number of corners. */
  public int size() {
    return corners.length / CORNER;
  }

  public Coordinate corner(int index) {
    return new Coordinate(corners[CORNER * index + U], corners[CORNER * index + V]);
  }

  public List<Coordinate> corners() {
    return IntStream.range(0, size()).mapToObj(this::corner).collect(toUnmodifiableList());
  }

  /**
   * The part in which {@code a·u + b·v ≤ limit}. That is this very region if nothing is cut off.
   */
  public ConvexRegion clip(double a, double b, double limit) {
    double length = Math.sqrt(a * a + b * b);
    if (length == 0) {
      return limit >= 0 ? this : new ConvexRegion(new double[0]);
    }
    return clipAlong(a / length, b / length, limit / length);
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

  private ConvexRegion clipAlong(double a, double b, double limit) {
    int kept = 0;
    int crossings = 0;
    boolean wasInside = corners.length > 0 && excess(corners.length - CORNER, a, b, limit) <= 0;
    for (int at = 0; at < corners.length; at += CORNER) {
      boolean isInside = excess(at, a, b, limit) <= 0;
      kept += isInside ? CORNER : 0;
      crossings += isInside != wasInside ? CORNER : 0;
      wasInside = isInside;
    }
    if (kept == corners.length) {
      return this;
    }
    double[] next = new double[kept + crossings];
    for (int from = 0, end = 0; from < corners.length; from += CORNER) {
      int to = after(from);
      double fromExcess = excess(from, a, b, limit);
      double toExcess = excess(to, a, b, limit);
      boolean isInside = fromExcess <= 0;
      if (isInside) {
        System.arraycopy(corners, from, next, end, CORNER);
        end += CORNER;
      }
      if (isInside != (toExcess <= 0)) {
        double along = fromExcess / (fromExcess - toExcess);
        next[end + U] = corners[from + U] + along * (corners[to + U] - corners[from + U]);
        next[end + V] = corners[from + V] + along * (corners[to + V] - corners[from + V]);
        next[end + A] = isInside ? a : corners[from + A];
        next[end + B] = isInside ? b : corners[from + B];
        next[end + LIMIT] = isInside ? limit : corners[from + LIMIT];
        end += CORNER;
      }
    }
    return new ConvexRegion(next);
  }

  private double excess(int at, double a, double b, double limit) {
    return a * corners[at + U] + b * corners[at + V] - limit;
  }

  private int after(int at) {
    return at + CORNER == corners.length ? 0 : at + CORNER;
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
    for (int at = 0; at < corners.length; at += CORNER) {
      extent = Math.max(extent, Math.max(Math.abs(corners[at + U]), Math.abs(corners[at + V])));
      if (keep != null) {
        step =
            Math.min(
                step,
                (corners[at + LIMIT] - (corners[at + A] * keep.x + corners[at + B] * keep.y)) / 4);
      }
    }
    if (!(step > 0)) {
      return null;
    }
    int exponent = Math.max(Math.getExponent(step), Math.getExponent(extent) - MAX_COORDINATE_BITS);
    double gridStep = Math.scalb(1.0, exponent);
    // Rounding moves a corner by 0.71 steps at most, so a margin of one step keeps it inside.
    ConvexRegion inset = this;
    for (int at = 0; at < corners.length; at += CORNER) {
      inset = inset.clipAlong(corners[at + A], corners[at + B], corners[at + LIMIT] - gridStep);
    }
    Coordinate[] clockwise = new Coordinate[inset.size()];
    for (int i = 0; i < clockwise.length; i++) {
      Coordinate point = inset.corner(clockwise.length - 1 - i);
      clockwise[i] =
          new Coordinate(Math.rint(point.x / gridStep) + 0.0, Math.rint(point.y / gridStep) + 0.0);
    }
    return GridPolygons.hullToScope(frame, exponent, clockwise);
  }

  /** Area over perimeter: a quarter to a half of the width, and NaN for an empty region. */
  private double thickness() {
    double area = 0;
    double perimeter = 0;
    for (int from = 0; from < corners.length; from += CORNER) {
      int to = after(from);
      double du = corners[to + U] - corners[from + U];
      double dv = corners[to + V] - corners[from + V];
      area += ((corners[from + U] - corners[U]) * dv - du * (corners[from + V] - corners[V])) / 2;
      perimeter += Math.sqrt(du * du + dv * dv);
    }
    return area / perimeter;
  }
}
