package io.scopecast.formats;

import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Cuts polygons that cross longitude 180 into parts on either side, as RFC 7946 asks. */
final class Antimeridian {
  /** A longer edge is taken to go the short way round, unless it spans the whole map. */
  private static final double LONGEST_EDGE = 240;

  private static final double TURN = 360;

  private Antimeridian() {}

  /** The parts of a polygon, each a shell and its holes. */
  static List<List<List<Position>>> cut(List<List<Position>> rings) {
    List<Position> shell = unwrapped(rings.get(0), rings.get(0).get(0).x());
    Envelope extent = new Envelope();
    shell.forEach(corner -> extent.expandToInclude(corner.x(), corner.y()));
    boolean crosses =
        extent.getMinX() < -180 || extent.getMaxX() > 180 || !shell.equals(rings.get(0));
    // What is far out of range is no longitude, and is refused as it stands.
    if (!crosses || Math.max(-extent.getMinX(), extent.getMaxX()) > 1.5 * TURN) {
      return List.of(rings);
    }
    List<List<Position>> joined = new ArrayList<>(List.of(closedOverPole(shell)));
    rings.stream().skip(1).forEach(hole -> joined.add(unwrapped(hole, extent.centre().x)));
    Geometry whole = GeometryFixer.fix(Area.of(List.of(joined)).geometry());
    return sides(whole).stream().flatMap(part -> new Area(part).polygons().stream()).toList();
  }

  /** The parts on the map of a valid geometry whose longitudes run on past ±180. */
  static List<Polygon> sides(Geometry unwrapped) {
    Geometry map = Area.JTS.toGeometry(new Envelope(-180, 180, -TURN, TURN));
    List<Polygon> parts = new ArrayList<>();
    for (int turns = -1; turns <= 1; turns++) {
      Geometry shifted =
          AffineTransformation.translationInstance(turns * TURN, 0).transform(unwrapped);
      Geometry onMap = OverlayNGRobust.overlay(shifted, map, OverlayNG.INTERSECTION);
      for (int i = 0; i < onMap.getNumGeometries(); i++) {
        if (onMap.getGeometryN(i) instanceof Polygon part && !part.isEmpty()) {
          parts.add(part);
        }
      }
    }
    return parts;
  }

  /** The ring without jumps, starting within half a turn of a longitude. */
  private static List<Position> unwrapped(List<Position> ring, double near) {
    List<Position> corners = new ArrayList<>();
    double shift = TURN * Math.rint((near - ring.get(0).x()) / TURN);
    double previous = ring.get(0).x();
    for (Position corner : ring) {
      double edge = corner.x() - previous;
      if (Math.abs(edge) > LONGEST_EDGE && Math.abs(edge) < TURN - 1e-6) {
        shift -= Math.copySign(TURN, edge);
      }
      corners.add(new Position(corner.x() + shift, corner.y()));
      previous = corner.x();
    }
    return corners;
  }

  /** A ring that ends a whole turn from where it began goes round the nearer pole. */
  private static List<Position> closedOverPole(List<Position> ring) {
    Position first = ring.get(0);
    Position last = ring.get(ring.size() - 1);
    if (Math.abs(last.x() - first.x()) < TURN / 2) {
      return ring;
    }
    double pole = Math.copySign(90, first.y());
    return Stream.concat(
            ring.stream(), Stream.of(new Position(last.x(), pole), new Position(first.x(), pole)))
        .toList();
  }
}
