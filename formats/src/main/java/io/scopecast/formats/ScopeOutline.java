package io.scopecast.formats;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * A scope on the Earth as GeoJSON draws things: with edges straight in longitude and latitude, and
 * cut at the antimeridian. The answer is true everywhere in the result.
 */
final class ScopeOutline {
  // The edges of a gnomonic scope are great circles. Each becomes a chain of short edges that
  // strays by less than the margin between the scope and the true border.

  private static final double TOLERANCE_STEPS = 1 / 8.0;
  private static final int MAX_POINTS = 4_096;
  private static final Geometry WORLD = Area.JTS.toGeometry(Space.EARTH.extent().envelope());

  private final Frame frame;
  private final double tolerance;
  private final List<Coordinate> chain = new ArrayList<>();

  private ScopeOutline(PolygonScope scope) {
    this.frame = scope.frame();
    this.tolerance = Math.scalb(TOLERANCE_STEPS, scope.gridExponent());
  }

  /** The outline; or, if that takes too many points, that of a part around {@code position}. */
  static Geometry of(Scope scope, Position position) {
    Geometry spot = Area.JTS.createPoint(new Coordinate(position.lon(), position.lat()));
    if (!(scope instanceof PolygonScope polygon)) {
      return scope instanceof Scope.Everywhere ? WORLD : spot;
    }
    Geometry part = polygon.polygon();
    if (polygon.frame().equals(Frame.FLAT)) {
      return part;
    }
    Envelope window = new Envelope(requireNonNull(polygon.frame().project(position)));
    window.expandBy(part.getEnvelopeInternal().getDiameter());
    while (part instanceof Polygon convex
        && convex.getLength() > Math.scalb(1.0, polygon.gridExponent())) {
      ScopeOutline outline = new ScopeOutline(polygon);
      if (outline.follow(convex.getCoordinates())) {
        return outline.cutAtAntimeridian();
      }
      window.expandBy(-window.getWidth() / 4);
      part = OverlayNGRobust.overlay(part, Area.JTS.toGeometry(window), OverlayNG.INTERSECTION);
    }
    return spot;
  }

  private boolean follow(Coordinate[] ring) {
    Position first = frame.unproject(ring[0].x, ring[0].y);
    chain.add(new Coordinate(first.lon(), first.lat()));
    for (int i = 1; i < ring.length; i++) {
      if (!follow(new LineSegment(ring[i - 1], ring[i]))) {
        return false;
      }
    }
    return true;
  }

  /** Extends the chain to the edge's end, with longitudes that run on past ±180. */
  private boolean follow(LineSegment edge) {
    Coordinate from = chain.get(chain.size() - 1);
    Position end = frame.unproject(edge.p1.x, edge.p1.y);
    Coordinate to =
        new Coordinate(end.lon() + 360 * Math.rint((from.x - end.lon()) / 360), end.lat());
    if (edge.getLength() < tolerance || staysClose(new LineSegment(from, to), edge)) {
      chain.add(to);
      return chain.size() <= MAX_POINTS;
    }
    return follow(new LineSegment(edge.p0, edge.midPoint()))
        && follow(new LineSegment(edge.midPoint(), edge.p1));
  }

  private boolean staysClose(LineSegment drawn, LineSegment edge) {
    for (double fraction = 0.25; fraction < 1; fraction += 0.25) {
      Coordinate along = drawn.pointAlong(fraction);
      Coordinate projected = frame.project(new Position(along.x, along.y));
      if (projected == null || edge.distance(projected) > tolerance) {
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
    List<Geometry> sides = new ArrayList<>();
    for (int shift = -360; shift <= 360; shift += 360) {
      Geometry shifted = AffineTransformation.translationInstance(shift, 0).transform(unwrapped);
      PolygonExtracter.getPolygons(
          OverlayNGRobust.overlay(shifted, WORLD, OverlayNG.INTERSECTION), sides);
    }
    return OverlayNGRobust.union(sides);
  }
}
