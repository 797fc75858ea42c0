package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;
import java.util.Comparator;
import java.util.List;

/** What longitudes and latitudes are measured on, and the known ways from there to WGS 84. */
record Datum(Ellipsoid ellipsoid, List<Shift> shifts) {
  /** With only the shifts for some part of an area, those that cover most of it first. */
  Datum within(Extent area) {
    return new Datum(
        ellipsoid,
        shifts.stream()
            .filter(shift -> area.overlap(shift.extent()) > 0)
            .sorted(
                Comparator.comparingLong(shift -> -Math.round(1e6 * area.overlap(shift.extent()))))
            .toList());
  }

  boolean movesNothing() {
    return shifts.stream().allMatch(shift -> shift.helmert().isEmpty());
  }

  /** Whether it has shifts, and none of them is meant for this position. */
  boolean lacksShiftAt(Position position) {
    return !shifts.isEmpty() && shiftAt(position).extent().degreesTo(position) > 0;
  }

  Position toWgs84(Position position) {
    return shifts.isEmpty() ? position : shiftAt(position).apply(ellipsoid, position);
  }

  /** The worst published accuracy among the shifts that are used in an area. */
  double accuracyMeters(Extent area) {
    return shifts.isEmpty()
        ? 0
        : area.grid().stream().mapToDouble(at -> shiftAt(at).accuracyMeters()).max().orElse(0);
  }

  /**
   * The most accurate shift that covers a position, as PROJ chooses. Where none does, PROJ shifts
   * nothing, which tears a shape that crosses the border; the nearest shift is a better guess.
   */
  private Shift shiftAt(Position position) {
    Shift best = shifts.get(0);
    double nearest = Double.POSITIVE_INFINITY;
    for (Shift shift : shifts) {
      double degrees = shift.extent().degreesTo(position);
      if (degrees < nearest || (degrees == nearest && shift.isBetterThan(best))) {
        best = shift;
        nearest = degrees;
      }
    }
    return best;
  }
}
