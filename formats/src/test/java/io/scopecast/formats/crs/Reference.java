package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.Arrays;
import java.util.List;

/** What PROJ makes of one system: a line that {@code formats/tools/crs_reference.py} printed. */
record Reference(String code, List<Point> points, String esriWkt, String ogcWkt) {
  record Point(Position raw, Position lonLat) {}

  static Reference parse(String line) {
    String[] fields = line.split("\t", -1);
    List<Point> points =
        Arrays.stream(fields[1].split(","))
            .filter(point -> !point.isEmpty())
            .map(
                point -> Arrays.stream(point.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .map(n -> new Point(new Position(n[0], n[1]), new Position(n[2], n[3])))
            .toList();
    return new Reference(fields[0], points, fields[2], fields[3]);
  }

  /** The greatest distance from PROJ's positions; infinite if a point is refused. */
  double errorMeters(CoordinateSystem system) {
    try {
      return points.stream()
          .mapToDouble(point -> Space.EARTH.distance(system.toLonLat(point.raw()), point.lonLat()))
          .max()
          .orElse(Double.POSITIVE_INFINITY);
    } catch (IllegalArgumentException e) {
      return Double.POSITIVE_INFINITY;
    }
  }

  @Override
  public String toString() {
    return code;
  }
}
