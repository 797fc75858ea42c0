package io.scopecast.formats.shape;

import io.scopecast.core.internal.geometry.Repairs;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A closed ring without its jumps across the map: each corner has a number of whole turns that are
 * added to its longitude.
 *
 * <p>An edge from one side of the map to the other may be meant as it stands, as in a box around
 * the world, or be no edge at all, as in what TopoJSON gives. It is the first if the ring comes to
 * it and leaves it along the map's sides, like a U.
 */
final class UnwrappedRing {
  static final double TURN = 360;

  /** A longer edge is taken to go the short way round. */
  static final double LONGEST_EDGE = 240;

  /** Two longitudes that are this close are taken for one. */
  private static final double SAME_DEGREES = 0.01;

  /**
   * A ring around a pole is not expected to meet the antimeridian farther from it than this
   * latitude.
   */
  private static final double LOWEST_CAP = 45;

  private final List<Position> corners;
  private final int[] turns;

  private UnwrappedRing(List<Position> corners, IntPredicate standsAsItIs) {
    this.corners = corners;
    this.turns = new int[corners.size()];
    for (int i = 1; i < turns.length; i++) {
      double edge = corners.get(i).x() - corners.get(i - 1).x();
      boolean jumps =
          Math.abs(edge) > LONGEST_EDGE && !(spansMap(corners, i) && standsAsItIs.test(i));
      turns[i] = turns[i - 1] - (jumps ? (int) Math.signum(edge) : 0);
    }
  }

  static UnwrappedRing of(List<Position> ring) {
    UnwrappedRing likely = new UnwrappedRing(ring, edge -> isBottomOfU(ring, edge));
    int[] spanning = IntStream.range(1, ring.size()).filter(edge -> spansMap(ring, edge)).toArray();
    if (spanning.length == 0) {
      return likely;
    }
    UnwrappedRing literal = new UnwrappedRing(ring, edge -> true);
    boolean isLow =
        IntStream.of(spanning).anyMatch(edge -> Math.abs(ring.get(edge).y()) < LOWEST_CAP);
    if (likely.circlesPole() && isLow && literal.isSimple()) {
      return literal;
    }
    // Two halves that were joined across the map may have a U on one way over, and then none on the
    // way back.
    UnwrappedRing joined = new UnwrappedRing(ring, edge -> false);
    return (likely.circlesPole()
            && !joined.circlesPole()
            && spanning.length > 1
            && !literal.isSimple())
        ? joined
        : likely;
  }

  /** Whether it ends a whole turn from where it began. */
  boolean circlesPole() {
    return turns[turns.length - 1] != 0;
  }

  /** Whether it has to be cut: it jumps, or runs on past the map. */
  boolean leavesMap() {
    return IntStream.of(turns).anyMatch(turn -> turn != 0)
        || corners.stream().anyMatch(corner -> Math.abs(corner.x()) > TURN / 2);
  }

  /** The latitude of a ring around a pole, averaged over the longitudes. */
  double meanLatitude() {
    List<Position> chain = shifted(0);
    double sum = 0;
    for (int i = 1; i < chain.size(); i++) {
      sum +=
          (chain.get(i).x() - chain.get(i - 1).x()) * (chain.get(i).y() + chain.get(i - 1).y()) / 2;
    }
    return sum / (TURN * turns[turns.length - 1]);
  }

  /** The corners with their turns, starting within half a turn of a longitude. */
  List<Position> near(double lon) {
    return shifted((int) Math.rint((lon - corners.get(0).x()) / TURN));
  }

  /**
   * The cap between a ring around a pole and that pole, repeated so far that the map has no seam of
   * it.
   */
  List<Position> capOf(double poleLatitude) {
    int direction = turns[turns.length - 1];
    if (Math.abs(direction) != 1) {
      throw new Repairs.Unsound("a ring goes round a pole more than once");
    }
    List<Position> cap = new ArrayList<>();
    for (int lap = -2; lap <= 2; lap++) {
      cap.addAll(shifted(lap * direction).subList(0, corners.size() - 1));
    }
    cap.addAll(
        List.of(
            new Position(cap.get(cap.size() - 1).x(), poleLatitude),
            new Position(cap.get(0).x(), poleLatitude)));
    return cap;
  }

  private List<Position> shifted(int extraTurns) {
    return IntStream.range(0, turns.length)
        .mapToObj(
            i ->
                new Position(
                    corners.get(i).x() + TURN * (turns[i] + extraTurns), corners.get(i).y()))
        .toList();
  }

  private boolean isSimple() {
    return !circlesPole() && Area.of(List.of(List.of(shifted(0)))).geometry().isValid();
  }

  private static boolean spansMap(List<Position> ring, int edge) {
    return Math.abs(Math.abs(ring.get(edge).x() - ring.get(edge - 1).x()) - TURN) < SAME_DEGREES;
  }

  /** An edge along a pole counts too, whatever leads to it. */
  private static boolean isBottomOfU(List<Position> ring, int edge) {
    Position from = ring.get(edge - 1);
    Position to = ring.get(edge);
    Position before = nextOther(ring, edge - 1, -1);
    Position after = nextOther(ring, edge, 1);
    return Math.min(Math.abs(from.y()), Math.abs(to.y())) == 90
        || (Math.abs(before.x() - from.x()) < SAME_DEGREES
            && Math.abs(after.x() - to.x()) < SAME_DEGREES
            && (before.y() - from.y()) * (after.y() - to.y()) > 0);
  }

  /** The closest corner in one direction that differs from this one. */
  private static Position nextOther(List<Position> ring, int corner, int step) {
    int at = corner;
    for (int tried = 0; tried < ring.size() && ring.get(at).equals(ring.get(corner)); tried++) {
      at = Math.floorMod(at + step, ring.size());
    }
    return ring.get(at);
  }
}
