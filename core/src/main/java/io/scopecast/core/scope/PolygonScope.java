package io.scopecast.core.scope;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.Internal;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * A polygon, perhaps with holes, whose corners lie on a square grid in a {@link Frame}. Whoever
 * builds one keeps its edges clear of the true border, so that it does not matter which side a
 * position on an edge is counted to.
 */
public final class PolygonScope implements Scope {
  private final Frame frame;
  private final int gridExponent;
  private final long[][] rings;
  private final Box bounds;

  /** A power of two, so that scaling by it is exact. */
  private final double step;

  /**
   * A polygon on the grid whose step is 2<sup>{@code gridExponent}</sup>.
   *
   * @param rings the shell, then the holes: each u0, v0, u1, v1, … in grid steps, not closed
   */
  @Internal
  public PolygonScope(Frame frame, int gridExponent, List<long[]> rings) {
    if (rings.isEmpty()) {
      throw tooFewCorners();
    }
    this.frame = frame;
    this.gridExponent = gridExponent;
    this.step = Math.scalb(1.0, gridExponent);
    this.rings = new long[rings.size()][];
    for (int i = 0; i < this.rings.length; i++) {
      this.rings[i] = rings.get(i).clone();
      if (this.rings[i].length < 6 || this.rings[i].length % 2 != 0) {
        throw tooFewCorners();
      }
    }
    Envelope envelope = new Envelope();
    long[] shell = this.rings[0];
    for (int i = 0; i < shell.length; i += 2) {
      envelope.expandToInclude((double) shell[i] * step, (double) shell[i + 1] * step);
    }
    this.bounds = frame.bounds(envelope);
  }

  private static IllegalArgumentException tooFewCorners() {
    return new IllegalArgumentException("a polygon needs rings of three or more corners");
  }

  @Internal
  public Frame frame() {
    return frame;
  }

  @Internal
  public int gridExponent() {
    return gridExponent;
  }

  /** A copy of the rings, as the constructor takes them. */
  @Internal
  public List<long[]> rings() {
    List<long[]> copies = new ArrayList<>(rings.length);
    for (long[] ring : rings) {
      copies.add(ring.clone());
    }
    return copies;
  }

  /** The number of corners in all rings. */
  public int size() {
    int corners = 0;
    for (long[] ring : rings) {
      corners += ring.length / 2;
    }
    return corners;
  }

  /** The polygon in the coordinates of its frame. */
  @Internal
  public Polygon polygon() {
    LinearRing[] all =
        Arrays.stream(rings)
            .map(ring -> Area.JTS.createLinearRing(coordinates(ring)))
            .toArray(LinearRing[]::new);
    return Area.JTS.createPolygon(all[0], Arrays.copyOfRange(all, 1, all.length));
  }

  @Override
  public boolean contains(Position position) {
    Coordinate point = bounds.contains(position) ? frame.project(position) : null;
    if (point == null) {
      return false;
    }
    double u = point.x / step;
    double v = point.y / step;
    // Few edges cross the position's row, and whole numbers are enough to pass over the others.
    long row = (long) Math.floor(v);
    boolean inside = false;
    for (long[] ring : rings) {
      boolean wasAbove = ring[ring.length - 1] > row;
      for (int to = 0; to < ring.length; to += 2) {
        if ((ring[to + 1] > row) != wasAbove) {
          wasAbove = !wasAbove;
          int from = (to == 0 ? ring.length : to) - 2;
          double u0 = (double) ring[from];
          double v0 = (double) ring[from + 1];
          inside ^= u - u0 < ((double) ring[to] - u0) * (v - v0) / ((double) ring[to + 1] - v0);
        }
      }
    }
    return inside;
  }

  /**
   * The point of the outline that is closest in the frame; or, if the frame cannot show {@code
   * position}, any corner.
   */
  public Position closestEdgePoint(Position position) {
    Coordinate point = requireNonNullElse(frame.project(position), new Coordinate());
    double u = point.x / step;
    double v = point.y / step;
    double bestU = 0;
    double bestV = 0;
    double least = Double.POSITIVE_INFINITY;
    for (long[] ring : rings) {
      for (int from = ring.length - 2, to = 0; to < ring.length; from = to, to += 2) {
        double du = (double) (ring[to] - ring[from]);
        double dv = (double) (ring[to + 1] - ring[from + 1]);
        double offU = u - (double) ring[from];
        double offV = v - (double) ring[from + 1];
        double along = Math.max(0, Math.min(1, (offU * du + offV * dv) / (du * du + dv * dv)));
        offU -= along * du;
        offV -= along * dv;
        if (offU * offU + offV * offV < least) {
          least = offU * offU + offV * offV;
          bestU = u - offU;
          bestV = v - offV;
        }
      }
    }
    return frame.unproject(bestU * step, bestV * step);
  }

  /** As {@link #closestEdgePoint}, but among the corners of the shell only. */
  @Internal
  public Position closestCorner(Position position) {
    Coordinate point = frame.project(position);
    long[] shell = rings[0];
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; point != null && i < shell.length; i += 2) {
      double du = (double) shell[i] * step - point.x;
      double dv = (double) shell[i + 1] * step - point.y;
      best = du * du + dv * dv < least ? i : best;
      least = Math.min(least, du * du + dv * dv);
    }
    return frame.unproject((double) shell[best] * step, (double) shell[best + 1] * step);
  }

  @Override
  public double area(Space space) {
    Polygon polygon = polygon();
    Envelope envelope = polygon.getEnvelopeInternal();
    return polygon.getArea() / envelope.getArea() * space.geometry().area(frame, envelope);
  }

  @Override
  public Box bounds(Space space) {
    return bounds;
  }

  @Override
  public List<Position> corners() {
    long[] shell = rings[0];
    Position[] corners = new Position[shell.length / 2];
    for (int i = 0; i < corners.length; i++) {
      int at = 2 * (i + 1) % shell.length;
      corners[i] = frame.unproject((double) shell[at] * step, (double) shell[at + 1] * step);
    }
    return List.of(corners);
  }

  /** The ring in frame units, closed. */
  private Coordinate[] coordinates(long[] ring) {
    Coordinate[] closed = new Coordinate[ring.length / 2 + 1];
    for (int i = 0; i < closed.length; i++) {
      int at = 2 * i % ring.length;
      closed[i] = new Coordinate((double) ring[at] * step, (double) ring[at + 1] * step);
    }
    return closed;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PolygonScope scope
        && frame.equals(scope.frame)
        && gridExponent == scope.gridExponent
        && Arrays.deepEquals(rings, scope.rings);
  }

  @Override
  public int hashCode() {
    return Long.hashCode(fingerprint());
  }

  /** Names this polygon to a server, as {@code QueryRequest.held_scopes} defines it. */
  @Internal
  public long fingerprint() {
    long hash = mix(0, gridExponent);
    if (!frame.equals(Frame.FLAT)) {
      hash =
          mix(
              mix(hash, Double.doubleToLongBits(frame.origin().x())),
              Double.doubleToLongBits(frame.origin().y()));
    }
    for (long[] ring : rings) {
      hash = mix(hash, ring.length);
      for (long steps : ring) {
        hash = mix(hash, steps);
      }
    }
    return hash;
  }

  private static long mix(long hash, long word) {
    long product = (hash + word + 1) * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 32);
  }

  @Override
  public String toString() {
    return "PolygonScope" + corners();
  }
}
