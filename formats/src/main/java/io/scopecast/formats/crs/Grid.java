package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How a system's two numbers give a longitude from Greenwich and a latitude, on its own datum. */
final class Grid {
  /** A world map's edge, rounded to a metre, must not come out on the other side of the world. */
  private static final double EDGE_DEGREES = 1e-5;

  private final Parameters parameters;
  private final Projection projection;
  private final double unit;
  private final double primeMeridian;

  /** {@code unit} is in metres, or for a geographic system in degrees. */
  Grid(Parameters parameters, Ellipsoid ellipsoid, double unit, double primeMeridian) {
    this.parameters = parameters;
    this.projection =
        parameters.isGeographic() ? Position::new : Projection.of(parameters, ellipsoid);
    this.unit = unit;
    this.primeMeridian = primeMeridian;
  }

  boolean isGreenwichDegrees() {
    return parameters.isGeographic() && Math.abs(unit - 1) < 1e-9 && primeMeridian == 0;
  }

  /** Off the map, the result is not a number. */
  Position toDegrees(Position raw) {
    String axes = parameters.axes();
    boolean northFirst = axes.charAt(0) == 's';
    double east = (northFirst ? raw.y() : raw.x()) * (axes.contains("w") ? -unit : unit);
    double north = (northFirst ? raw.x() : raw.y()) * (axes.contains("s") ? -unit : unit);
    Position local = projection.invert(east - parameters.get("x_0"), north - parameters.get("y_0"));
    if (Math.abs(local.lon()) > 360 || Math.abs(local.lat()) > 90 + EDGE_DEGREES) {
      return new Position(Double.NaN, Double.NaN);
    }
    double lon = local.lon() + parameters.get("lon_0") + primeMeridian;
    return new Position(
        Math.abs(lon) > 180 + EDGE_DEGREES ? Math.IEEEremainder(lon, 360) : clamp(lon, 180),
        clamp(local.lat(), 90));
  }

  /** Whether both put the same numbers in the same place, however their parameters are spelt. */
  boolean agreesWith(Grid other) {
    double step = parameters.isGeographic() ? 10 : 100_000;
    // An origin may be on the map's edge, with only one of these on the map.
    double[] gaps =
        IntStream.of(2, -3)
            .mapToObj(
                steps ->
                    new Position(
                        (parameters.get("x_0") + step) / unit,
                        (parameters.get("y_0") + steps * step) / unit))
            .filter(raw -> !Double.isNaN(toDegrees(raw).lon()))
            .mapToDouble(raw -> gapDegrees(toDegrees(raw), other.toDegrees(raw)))
            .toArray();
    return gaps.length > 0 && Arrays.stream(gaps).allMatch(gap -> gap < 1e-6);
  }

  private static double gapDegrees(Position one, Position other) {
    return Math.abs(one.lon() - other.lon()) + Math.abs(one.lat() - other.lat());
  }

  private static double clamp(double degrees, double limit) {
    return Math.max(-limit, Math.min(limit, degrees));
  }
}
