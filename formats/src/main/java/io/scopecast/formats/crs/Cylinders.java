package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;

/** The upright cylindrical projections, whose standard parallel Proj4J ignores. */
final class Cylinders {
  private Cylinders() {}

  static Projection mercator(Parameters parameters, Ellipsoid figure) {
    double parallel = parameters.radians("lat_ts");
    double radius = parameters.scale() * figure.parallelRadius(parallel);
    return (east, north) ->
        new Position(
            Math.toDegrees(east / radius), Math.toDegrees(figure.latitudeOf(north / radius)));
  }

  /** On a sphere, as in PROJ and ArcGIS, whatever the datum. */
  static Projection equidistant(Parameters parameters, Ellipsoid figure) {
    double radius = figure.major() * Math.cos(parameters.radians("lat_ts"));
    double origin = parameters.get("lat_0");
    return (east, north) ->
        new Position(
            Math.toDegrees(east / radius), origin + Math.toDegrees(north / figure.major()));
  }
}
