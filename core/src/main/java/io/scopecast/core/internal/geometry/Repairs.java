package io.scopecast.core.internal.geometry;

import io.scopecast.core.space.Area;
import io.scopecast.core.space.Space;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.locationtech.jts.algorithm.RobustLineIntersector;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.TopologyException;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.noding.IntersectionAdder;
import org.locationtech.jts.noding.MCIndexNoder;
import org.locationtech.jts.noding.SegmentStringUtil;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import org.locationtech.jts.util.AssertionFailedException;

/** Makes invalid polygons valid, where it is clear what they were meant to be. */
public final class Repairs {
  /** A polygon's area may change by this share. */
  private static final double MAX_CHANGE = 0.1;

  /** A repair takes about a second for this many. */
  private static final int MAX_CROSSINGS = 10_000;

  /** An edge along a pole spans the whole map, and is no mistake. */
  private static final double POLAR_LATITUDE = 89.9;

  private Repairs() {}

  /** Thrown for an area that a repair would turn into another. */
  public static final class Unsound extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public Unsound(String message) {
      super(message);
    }
  }

  /**
   * The area if it is valid. Otherwise a valid one that keeps every lobe, after {@code onDefect}
   * has been told what was wrong.
   */
  public static Area of(Space space, Area area, Consumer<String> onDefect) {
    return guarded(() -> repaired(space, area, onDefect));
  }

  /** JTS gives up on a few tangles, with exceptions that mean nothing to a user. */
  public static <T> T guarded(Supplier<T> overlay) {
    try {
      return overlay.get();
    } catch (TopologyException | AssertionFailedException e) {
      throw (Unsound) new Unsound("its rings are too tangled to be cut or repaired").initCause(e);
    }
  }

  private static Area repaired(Space space, Area area, Consumer<String> onDefect) {
    TopologyValidationError error = new IsValidOp(area.geometry()).getValidationError();
    if (error == null) {
      return area;
    }
    Coordinate at = error.getCoordinate();
    String defect = error.getMessage().toLowerCase(Locale.ROOT) + " near " + at.x + ", " + at.y;
    if (countCrossings(area) > MAX_CROSSINGS) {
      throw new Unsound(
          "its edges cross more than "
              + MAX_CROSSINGS
              + " times, so its corners are probably out of order");
    }
    for (int i = 0; i < area.geometry().getNumGeometries(); i++) {
      Polygon part = (Polygon) area.geometry().getGeometryN(i);
      if (!part.isValid()) {
        checkSeam(space, part.getExteriorRing());
        checkChange(part, defect);
      }
    }
    Geometry fixed = GeometryFixer.fix(area.geometry());
    if (fixed.isEmpty()) {
      throw new IllegalArgumentException("its polygons enclose no area");
    }
    onDefect.accept(defect);
    return new Area(fixed);
  }

  private static void checkSeam(Space space, LinearRing shell) {
    for (int i = 1; space.equals(Space.EARTH) && i < shell.getNumPoints(); i++) {
      Coordinate from = shell.getCoordinateN(i - 1);
      if (Math.abs(from.x - shell.getCoordinateN(i).x) > 180
          && Math.abs(from.y) < POLAR_LATITUDE
          && !shell.isSimple()) {
        throw new Unsound(
            "a ring crosses itself, and has an edge that spans more than half the map from "
                + from.x
                + ", "
                + from.y
                + "; cut the polygon at the antimeridian");
      }
    }
  }

  /**
   * As drawn, a polygon is the lobes of its shell, less its holes, and with any rings beside it as
   * islands.
   */
  private static void checkChange(Polygon part, String defect) {
    Geometry shell = lobesOf(part.getExteriorRing());
    PreparedGeometry prepared = PreparedGeometryFactory.prepare(shell);
    double drawn = shell.getArea();
    for (int i = 0; i < part.getNumInteriorRing(); i++) {
      Geometry ring = lobesOf(part.getInteriorRingN(i));
      drawn +=
          (!prepared.intersects(ring) || prepared.touches(ring)) ? ring.getArea() : -ring.getArea();
    }
    double repaired = GeometryFixer.fix(part).getArea();
    if (Math.abs(repaired - drawn) > MAX_CHANGE * Math.max(shell.getArea(), Double.MIN_NORMAL)
        || (repaired == 0 && shell.getArea() > 0)) {
      throw new Unsound(
          "it is not valid ("
              + defect
              + "), and a repair would change its area by more than a tenth; see that each polygon"
              + " starts with its outer ring");
    }
  }

  private static Geometry lobesOf(LinearRing ring) {
    return GeometryFixer.fix(Area.JTS.createPolygon(ring));
  }

  /** It stops counting just past the limit. */
  private static int countCrossings(Area area) {
    IntersectionAdder counter =
        new IntersectionAdder(new RobustLineIntersector()) {
          @Override
          public boolean isDone() {
            return numProperIntersections > MAX_CROSSINGS;
          }
        };
    new MCIndexNoder(counter)
        .computeNodes(SegmentStringUtil.extractNodedSegmentStrings(area.geometry()));
    return counter.numProperIntersections;
  }
}
