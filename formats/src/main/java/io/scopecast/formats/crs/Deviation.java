package io.scopecast.formats.crs;

/**
 * The greatest distance from PROJ's positions that was measured for a system.
 *
 * @param coveredMeters where one of its datum's shifts applies; infinite if PROJ or this package
 *     gave no position
 * @param uncoveredMeters in the rest of its area, where PROJ shifts nothing
 */
record Deviation(double coveredMeters, double uncoveredMeters) {
  static final Deviation NONE = new Deviation(0, 0);

  Deviation max(Deviation other) {
    return new Deviation(
        Math.max(coveredMeters, other.coveredMeters),
        Math.max(uncoveredMeters, other.uncoveredMeters));
  }
}
