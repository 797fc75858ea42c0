package io.scopecast.engine.layer;

import io.scopecast.core.internal.geometry.Edges;
import io.scopecast.core.internal.geometry.GridPolygons;
import io.scopecast.core.internal.geometry.Surroundings;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.dissolve.LineDissolver;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.geom.TopologyException;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.LineStringExtracter;
import org.locationtech.jts.operation.buffer.BufferOp;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * The region around a position that no zone's outline crosses, and in which the set of containing
 * zones therefore stays the same.
 *
 * <p>The result is the whole face, less a thin margin, if it has at most {@value #MAX_CORNERS}
 * corners. Otherwise it is the piece of the face within a smaller window around the position.
 */
final class ZoneFace {
  /** About 1.3 kB on the wire. */
  static final int MAX_CORNERS = 256;

  /** Bounds the work of one attempt. */
  private static final int MAX_OUTLINE_POINTS = 1024;

  /** Nearly all corners of a circle's outline become corners of the face. */
  private static final int MAX_ROUND_POINTS = 3 * MAX_CORNERS / 2;

  /** As a share of the space's width: some 4 m on the Earth. */
  private static final double MIN_ROUND_WINDOW = 1e-7;

  private static final int STEPS_ACROSS_WINDOW = 1 << 17;
  private static final int MARGIN_STEPS = 2;
  private static final int STEPS_TO_NEAREST_OUTLINE = 16;

  /** Closer than this share of the space's width, a position counts as on the outline. */
  private static final double MIN_CLEARANCE = 1e-12;

  /** The widest window, in clearances, whose grid JTS still overlays reliably. */
  private static final double MAX_WINDOW_TO_CLEARANCE = 1 << 24;

  private static final BufferParameters MITRED =
      new BufferParameters(2, BufferParameters.CAP_ROUND, BufferParameters.JOIN_MITRE, 3);

  private ZoneFace() {}

  /**
   * The face of {@code position}, or its part in {@code limit}. Null if the position is so close to
   * the border of a circle or a corridor, or to a pole beside one, that straight edges cannot tell
   * on which side it is.
   */
  static @Nullable Scope of(Space space, BoxTree<Zone> zones, Position position, Envelope limit) {
    Point point = Area.JTS.createPoint(new Coordinate(position.x(), position.y()));
    double minClearance = MIN_CLEARANCE * space.extent().width();
    for (double radius = limit.getDiameter(); radius > minClearance; radius /= 2) {
      Envelope around = point.getEnvelopeInternal();
      around.expandBy(radius);
      Envelope window = around.intersection(limit);
      List<Geometry> fences = fences(zones, window);
      Map<Zone, Geometry> round =
          fences == null ? null : roundOutlines(space, zones, window, position);
      if (fences == null || round == null) {
        // The ends of a corridor's short edges may crowd any window, however small.
        if (fences != null && radius < MIN_ROUND_WINDOW * space.extent().width()) {
          return null;
        }
        continue;
      }
      for (Map.Entry<Zone, Geometry> outline : round.entrySet()) {
        if (outline.getValue().intersects(point) != outline.getKey().region().covers(position)) {
          return null;
        }
        LineStringExtracter.getLines(outline.getValue().getBoundary(), fences);
      }
      double clearance = Area.JTS.buildGeometry(fences).distance(point);
      if (clearance < minClearance) {
        break;
      }
      if (radius < clearance * MAX_WINDOW_TO_CLEARANCE) {
        PolygonScope face = carve(window, fences, point, clearance);
        if (face != null && face.size() <= MAX_CORNERS && isSound(face, fences, position)) {
          return face;
        }
      }
    }
    return new Scope.Spot(position);
  }

  /** The window's own edge and the outlines that meet it, or null if they are too many. */
  private static @Nullable List<Geometry> fences(BoxTree<Zone> zones, Envelope window) {
    Bounds bounds = Bounds.of(Box.of(window));
    List<Edges.Run> runs = new ArrayList<>();
    int[] points = {0};
    Predicate<Edges.Run> overflows =
        run -> {
          runs.add(run);
          points[0] += run.points().size();
          return points[0] > MAX_OUTLINE_POINTS;
        };
    if (zones.find(
            bounds,
            zone ->
                !zone.isRound() && zone.region().outline().runs().find(bounds, overflows) != null)
        != null) {
      return null;
    }
    List<Geometry> fences = new ArrayList<>();
    fences.add(Area.JTS.createLineString(corners(window)));
    runs.forEach(run -> fences.add(run.line()));
    return fences;
  }

  /**
   * The outlines of the circles and corridors whose borders may meet the window, or null if they
   * are too many.
   */
  private static @Nullable Map<Zone, Geometry> roundOutlines(
      Space space, BoxTree<Zone> zones, Envelope window, Position position) {
    Map<Zone, Geometry> outlines = new LinkedHashMap<>();
    Box box = Box.of(window);
    double size = Surroundings.radiusOf(space, box) + SpaceGeometry.EDGE_TOLERANCE;
    int[] points = {0};
    Predicate<Zone> overflows =
        zone -> {
          if (!zone.isRound() || Math.abs(zone.region().signedDistance(box.center())) > size) {
            return false;
          }
          Geometry outline = RoundOutline.of(space, zone, window, position);
          if (outline != null) {
            outlines.put(zone, outline);
            points[0] += outline.getNumPoints();
          }
          return outline == null || points[0] > MAX_ROUND_POINTS;
        };
    return zones.find(Bounds.of(box), overflows) == null ? outlines : null;
  }

  private static Coordinate[] corners(Envelope box) {
    return new Coordinate[] {
      new Coordinate(box.getMinX(), box.getMinY()),
      new Coordinate(box.getMaxX(), box.getMinY()),
      new Coordinate(box.getMaxX(), box.getMaxY()),
      new Coordinate(box.getMinX(), box.getMaxY()),
      new Coordinate(box.getMinX(), box.getMinY())
    };
  }

  /** Takes a margin around the fences out of the window, and keeps the part with the point. */
  private static @Nullable PolygonScope carve(
      Envelope window, List<Geometry> fences, Point point, double clearance) {
    int exponent =
        Math.getExponent(
            Math.min(
                window.getDiameter() / STEPS_ACROSS_WINDOW, clearance / STEPS_TO_NEAREST_OUTLINE));
    double scale = Math.scalb(1.0, -exponent);
    double u = Math.rint(point.getX() * scale);
    double v = Math.rint(point.getY() * scale);
    AffineTransformation toGrid =
        AffineTransformation.scaleInstance(scale, scale).translate(-u, -v);
    Geometry pane = Area.JTS.toGeometry(window);
    List<LineString> inside = new ArrayList<>();
    for (Geometry fence : fences) {
      boolean whole = window.covers(fence.getEnvelopeInternal());
      LineStringExtracter.getLines(
          whole ? fence : OverlayNGRobust.overlay(fence, pane, OverlayNG.INTERSECTION), inside);
    }
    Geometry lines = toGrid.transform(LineDissolver.dissolve(Area.JTS.buildGeometry(inside)));
    Geometry open;
    try {
      Geometry margins = BufferOp.bufferOp(lines, MARGIN_STEPS, MITRED);
      open =
          OverlayNG.overlay(
              toGrid.transform(pane), margins, OverlayNG.DIFFERENCE, new PrecisionModel(1));
    } catch (TopologyException e) {
      // A smaller window rounds differently.
      return null;
    }
    Geometry pointOnGrid = toGrid.transform(point);
    for (int i = 0; i < open.getNumGeometries(); i++) {
      if (open.getGeometryN(i) instanceof Polygon part && part.intersects(pointOnGrid)) {
        Geometry placed = AffineTransformation.translationInstance(u, v).transform(part);
        return GridPolygons.toScope(Frame.FLAT, exponent, (Polygon) placed);
      }
    }
    return null;
  }

  /** Buffering is a heuristic, so the finished scope is held against the true outlines. */
  private static boolean isSound(PolygonScope face, List<Geometry> fences, Position position) {
    PreparedGeometry polygon = PreparedGeometryFactory.prepare(face.polygon());
    return face.contains(position) && fences.stream().noneMatch(polygon::intersects);
  }
}
