package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;
import java.util.List;

/**
 * One way from a datum to WGS 84.
 *
 * @param accuracyMeters as published; negative if it is not
 * @param helmert three translations in metres, three rotations of the position vector in seconds of
 *     arc, and a scale in parts per million; empty if positions stay as they are
 */
record Shift(Extent extent, double accuracyMeters, List<Double> helmert) {
  private static final double ARC_SECOND = Math.toRadians(1.0 / 3600);

  boolean isBetterThan(Shift other) {
    return accuracyMeters >= 0
        && (other.accuracyMeters < 0 || accuracyMeters < other.accuracyMeters);
  }

  Position apply(Ellipsoid from, Position position) {
    if (helmert.isEmpty()) {
      return position;
    }
    double[] at = from.toGeocentric(position);
    double aboutX = helmert.get(3) * ARC_SECOND;
    double aboutY = helmert.get(4) * ARC_SECOND;
    double aboutZ = helmert.get(5) * ARC_SECOND;
    double scale = 1 + helmert.get(6) / 1e6;
    return Ellipsoid.WGS_84.fromGeocentric(
        helmert.get(0) + scale * (at[0] - aboutZ * at[1] + aboutY * at[2]),
        helmert.get(1) + scale * (aboutZ * at[0] + at[1] - aboutX * at[2]),
        helmert.get(2) + scale * (aboutX * at[1] - aboutY * at[0] + at[2]));
  }
}
