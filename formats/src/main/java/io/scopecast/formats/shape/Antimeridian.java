package io.scopecast.formats.shape;

import io.scopecast.core.internal.geometry.Repairs;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Cuts polygons that cross longitude 180 into parts on either side, as RFC 7946 asks. */
public final class Antimeridian {
  private static final double TURN = UnwrappedRing.TURN;

  /**
   * A shape that the short way would make narrower than this, and many times as tall, is a box
   * around the world.
   */
  private static final double SLIVER_DEGREES = 2.5;

  /** An edge that is longer than this even the short way may be meant the long way. */
  private static final double DOUBTFUL_DEGREES = 45;

  private Antimeridian() {}

  /**
   * The parts of a polygon with closed rings, each a shell and its holes; or null if it needs no
   * cut.
   */
  static @Nullable List<List<List<Position>>> cut(List<List<Position>> rings) {
    // What is far out of range is no longitude, and is refused as it stands.
    if (rings.stream()
        .flatMap(List::stream)
        .anyMatch(corner -> Math.abs(corner.x()) > 1.5 * TURN || Math.abs(corner.y()) > 90)) {
      return null;
    }
    List<UnwrappedRing> unwrapped = rings.stream().map(UnwrappedRing::of).toList();
    if (unwrapped.stream().noneMatch(UnwrappedRing::leavesMap) || spansMap(rings, unwrapped)) {
      return null;
    }
    boolean isWhole =
        unwrapped.get(0).leavesMap() && unwrapped.stream().noneMatch(UnwrappedRing::circlesPole);
    List<Polygon> parts = Repairs.guarded(() -> isWhole ? cutWhole(unwrapped) : cutEach(unwrapped));
    return parts.stream().flatMap(part -> new Area(part).polygons().stream()).toList();
  }

  /** Whether a polygon that was cut would also make sense as it stands. */
  static boolean isDoubtful(List<List<Position>> rings) {
    List<Position> shell = rings.get(0);
    return IntStream.range(1, shell.size())
            .mapToDouble(i -> Math.abs(shell.get(i).x() - shell.get(i - 1).x()))
            .anyMatch(edge -> edge > UnwrappedRing.LONGEST_EDGE && TURN - edge > DOUBTFUL_DEGREES)
        && !UnwrappedRing.of(shell).circlesPole()
        && isValidAsItStands(rings);
  }

  /**
   * Whether the long edges are meant, since the short way leaves only a sliver, or leaves the holes
   * outside.
   */
  private static boolean spansMap(List<List<Position>> rings, List<UnwrappedRing> unwrapped) {
    if (unwrapped.get(0).circlesPole()
        || !unwrapped.get(0).leavesMap()
        || !isValidAsItStands(rings)) {
      return false;
    }
    Envelope shortWay = new Envelope();
    unwrapped.get(0).near(0).forEach(corner -> shortWay.expandToInclude(corner.x(), corner.y()));
    return (rings.size() > 1 && unwrapped.stream().skip(1).noneMatch(UnwrappedRing::leavesMap))
        || (shortWay.getWidth() < SLIVER_DEGREES && shortWay.getHeight() > 10 * SLIVER_DEGREES);
  }

  private static boolean isValidAsItStands(List<List<Position>> rings) {
    return rings.get(0).stream().allMatch(corner -> Math.abs(corner.x()) <= TURN / 2)
        && Area.of(List.of(rings)).geometry().isValid();
  }

  private static List<Polygon> cutWhole(List<UnwrappedRing> rings) {
    List<Position> shell = rings.get(0).near(0);
    DoubleSummaryStatistics lons = shell.stream().mapToDouble(Position::x).summaryStatistics();
    List<List<Position>> joined = new ArrayList<>(List.of(shell));
    rings.stream()
        .skip(1)
        .forEach(hole -> joined.add(hole.near((lons.getMin() + lons.getMax()) / 2)));
    if (lons.getMax() - lons.getMin() > TURN + 1) {
      throw new Repairs.Unsound(
          "a ring spans more than 360 degrees of longitude, so a cut would lay it over itself");
    }
    return sides(valid(joined));
  }

  /**
   * Two rings around a pole enclose the band between them, whichever comes first. The pole is the
   * one that either comes closest to.
   */
  private static List<Polygon> cutEach(List<UnwrappedRing> rings) {
    double closest =
        rings.stream()
            .filter(UnwrappedRing::circlesPole)
            .map(UnwrappedRing::meanLatitude)
            .max(Comparator.comparingDouble(Math::abs))
            .orElse(0.0);
    Geometry whole = onMap(rings.get(0), Math.copySign(90, closest));
    for (UnwrappedRing ring : rings.subList(1, rings.size())) {
      boolean boundsBand = ring.circlesPole() && rings.get(0).circlesPole();
      whole =
          OverlayNGRobust.overlay(
              whole,
              onMap(ring, Math.copySign(90, closest)),
              boundsBand ? OverlayNG.SYMDIFFERENCE : OverlayNG.DIFFERENCE);
      whole = Area.JTS.buildGeometry(polygonsOf(whole));
    }
    return polygonsOf(whole);
  }

  private static Geometry onMap(UnwrappedRing ring, double poleLatitude) {
    List<Polygon> parts =
        ring.circlesPole()
            ? clipped(valid(List.of(ring.capOf(poleLatitude))))
            : sides(valid(List.of(ring.near(0))));
    return Area.JTS.createMultiPolygon(parts.toArray(Polygon[]::new));
  }

  /** Rings that enclose nothing, such as one that runs along a pole, give an empty geometry. */
  private static Geometry valid(List<List<Position>> rings) {
    Area area = Area.of(List.of(rings));
    boolean isFlat = area.geometry().getEnvelopeInternal().getArea() == 0;
    // The longitudes run on, so they are those of a plane.
    return isFlat
        ? Area.JTS.createPolygon()
        : Repairs.of(Space.plane(TURN, TURN), area, defect -> {}).geometry();
  }

  /** The parts on the map of a valid geometry whose longitudes run on past ±180. */
  public static List<Polygon> sides(Geometry unwrapped) {
    List<Polygon> parts = new ArrayList<>();
    for (int turns = -1; turns <= 1; turns++) {
      parts.addAll(
          clipped(AffineTransformation.translationInstance(turns * TURN, 0).transform(unwrapped)));
    }
    return parts;
  }

  private static List<Polygon> clipped(Geometry unwrapped) {
    Geometry map = Area.JTS.toGeometry(new Envelope(-180, 180, -TURN, TURN));
    return polygonsOf(OverlayNGRobust.overlay(unwrapped, map, OverlayNG.INTERSECTION));
  }

  private static List<Polygon> polygonsOf(Geometry geometry) {
    return IntStream.range(0, geometry.getNumGeometries())
        .mapToObj(geometry::getGeometryN)
        .filter(part -> part instanceof Polygon && !part.isEmpty())
        .map(Polygon.class::cast)
        .toList();
  }
}
