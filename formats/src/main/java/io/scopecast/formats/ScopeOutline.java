package io.scopecast.formats;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.formats.shape.Antimeridian;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * A scope on the Earth as GeoJSON draws things: with edges straight in longitude and latitude, and
 * cut at the antimeridian. The answer is true everywhere in the result.
 */
final class ScopeOutline {
  // The edges of a gnomonic scope are great circles. Each becomes a chain of short edges that
  // strays by less than its distance from the true border. To make room for that, the chain is
  // drawn the farther inside the farther it is from the position, so it is exact at the client.

  private static final double TOLERANCE_STEPS = 1 / 8.0;
  private static final double INSET_PER_DISTANCE = 1 / 2048.0;
  private static final int MAX_POINTS = 4_096;
  private static final Geometry WORLD = Area.JTS.toGeometry(Space.EARTH.extent().envelope());

  private final Frame frame;
  private final double tolerance;
  private final List<Coordinate> chain = new ArrayList<>();

  private final Coordinate asked;
  private final Coordinate middle;

  private ScopeOutline(PolygonScope scope, Polygon part, Coordinate asked) {
    this.asked = asked;
    this.middle = part.getCentroid().getCoordinate();
    this.frame = scope.frame();
    this.tolerance = Math.scalb(TOLERANCE_STEPS, scope.gridExponent());
  }

  /** The outline; or, if that takes too many points, that of a part around {@code position}. */
  static Geometry of(Scope scope, Position position) {
    Geometry spot = Area.JTS.createPoint(new Coordinate(position.lon(), position.lat()));
    if (scope instanceof CircleScope) {
      return of(
          SafeCircles.scope(
              Space.EARTH, position, SafeCircles.radiusAround(Space.EARTH, scope, position)),
          position);
    }
    if (!(scope instanceof PolygonScope polygon)) {
      return scope instanceof Scope.Everywhere ? WORLD : spot;
    }
    Geometry part = polygon.polygon();
    if (polygon.frame().equals(Frame.FLAT)) {
      return part;
    }
    Coordinate asked = requireNonNull(polygon.frame().project(position));
    Envelope window = new Envelope(asked);
    window.expandBy(part.getEnvelopeInternal().getDiameter());
    while (part instanceof Polygon convex
        && convex.getLength() > Math.scalb(1.0, polygon.gridExponent())) {
      ScopeOutline outline = new ScopeOutline(polygon, convex, asked);
      if (outline.follow(convex.getCoordinates())) {
        return outline.cutAtAntimeridian();
      }
      window.expandBy(-window.getWidth() / 4);
      part = OverlayNGRobust.overlay(part, Area.JTS.toGeometry(window), OverlayNG.INTERSECTION);
    }
    return spot;
  }

  private boolean follow(Coordinate[] ring) {
    Coordinate start = inset(ring[0]);
    Position first = frame.unproject(start.x, start.y);
    chain.add(new Coordinate(first.lon(), first.lat()));
    for (int i = 1; i < ring.length; i++) {
      LineSegment edge = new LineSegment(ring[i - 1], ring[i]);
      if (!follow(edge, edge)) {
        return false;
      }
    }
    return true;
  }

  /** Extends the chain along a stretch of an edge, with longitudes that run on past ±180. */
  private boolean follow(LineSegment edge, LineSegment stretch) {
    LineSegment chord = new LineSegment(inset(stretch.p0), inset(stretch.p1));
    Coordinate from = chain.get(chain.size() - 1);
    Position end = frame.unproject(chord.p1.x, chord.p1.y);
    Coordinate to =
        new Coordinate(end.lon() + 360 * Math.rint((from.x - end.lon()) / 360), end.lat());
    double room =
        tolerance
            + Math.min(edge.distancePerpendicular(chord.p0), edge.distancePerpendicular(chord.p1))
                / 2;
    boolean sparesPosition =
        stretch.getLength() * INSET_PER_DISTANCE < tolerance + stretch.distance(asked) / 8;
    if (stretch.getLength() < tolerance
        || (sparesPosition && staysClose(new LineSegment(from, to), chord, room))) {
      chain.add(to);
      return chain.size() <= MAX_POINTS;
    }
    return follow(edge, new LineSegment(stretch.p0, stretch.midPoint()))
        && follow(edge, new LineSegment(stretch.midPoint(), stretch.p1));
  }

  private Coordinate inset(Coordinate onEdge) {
    double share =
        INSET_PER_DISTANCE * Math.min(2, onEdge.distance(asked) / onEdge.distance(middle));
    return new LineSegment(onEdge, middle).pointAlong(share);
  }

  private boolean staysClose(LineSegment drawn, LineSegment chord, double room) {
    for (double fraction = 0.25; fraction < 1; fraction += 0.25) {
      Coordinate along = drawn.pointAlong(fraction);
      Coordinate projected = frame.project(new Position(along.x, along.y));
      if (projected == null || chord.distance(projected) > room) {
        return false;
      }
    }
    return true;
  }

  private Geometry cutAtAntimeridian() {
    Coordinate first = chain.get(0);
    Coordinate last = chain.get(chain.size() - 1);
    if (Math.abs(last.x - first.x) > 180) {
      // The chain went once round the Earth, so it encloses a pole.
      double pole = Math.copySign(90, frame.origin().lat());
      chain.addAll(List.of(new Coordinate(last.x, pole), new Coordinate(first.x, pole), first));
    }
    Geometry unwrapped = Area.JTS.createPolygon(chain.toArray(Coordinate[]::new));
    if (WORLD.getEnvelopeInternal().covers(unwrapped.getEnvelopeInternal())) {
      return unwrapped;
    }
    return OverlayNGRobust.union(List.<Geometry>copyOf(Antimeridian.sides(unwrapped)));
  }
}
