package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;

/** The way back from a map to its datum's ellipsoid. */
interface Projection {
  /**
   * From metres east and north of the false origin, to degrees of latitude and degrees east of the
   * central meridian. Off the map, they are not numbers.
   */
  Position invert(double east, double north);

  /** Throws {@code IllegalArgumentException} for a projection that is not supported. */
  static Projection of(Parameters parameters, Ellipsoid datum) {
    double radius = parameters.get("sphere");
    Ellipsoid figure = radius > 0 ? new Ellipsoid(radius, radius) : datum;
    if (parameters.has("guam") || parameters.has("hyperbolic") || parameters.has("R_A")) {
      throw unsupported("a variant of " + parameters.method());
    }
    return switch (parameters.method()) {
      case "merc" -> Cylinders.mercator(parameters, figure);
      case "webmerc" -> Cylinders.mercator(parameters, new Ellipsoid(datum.major(), datum.major()));
      case "eqc" -> Cylinders.equidistant(parameters, figure);
      case "col_urban" -> colombiaUrban(parameters, figure);
      case "omerc" -> new ObliqueMercator(parameters, figure);
      case "tmerc" -> new LibraryProjection("etmerc", parameters, figure);
      case "poly" -> Cones.polyconic(parameters, figure);
      case "eqdc" -> Cones.equidistant(parameters, figure);
      case "bonne", "sinu" -> Cones.bonne(parameters, figure);
      case "stere" ->
          Math.abs(parameters.get("lat_0")) > 90 - 1e-9
              ? polarStereographic(parameters, figure)
              : new LibraryProjection("stere", parameters, figure);
      case "lcc",
          "aea",
          "cass",
          "laea",
          "sterea",
          "somerc",
          "krovak",
          "nzmg",
          "cea",
          "aeqd",
          "moll",
          "robin",
          "eck1",
          "eck2",
          "eck4",
          "eck5",
          "eck6",
          "gall",
          "crast",
          "qua_aut",
          "ortho",
          "gnom",
          "wag4",
          "wag5" ->
          new LibraryProjection(parameters.method(), parameters, figure);
      default -> throw unsupported(parameters.method());
    };
  }

  static IllegalArgumentException unsupported(String name) {
    return new IllegalArgumentException("its projection, " + name + ", is not supported");
  }

  /** EPSG methods 9810 and 9829. Proj4J ignores the scale at the pole. */
  private static Projection polarStereographic(Parameters parameters, Ellipsoid figure) {
    double side = Math.signum(parameters.get("lat_0"));
    // The scale is true on a parallel. The formula has no value at the pole, but is steady near it.
    double given = parameters.has("lat_ts") ? Math.abs(parameters.get("lat_ts")) : 90;
    double parallel = Math.toRadians(Math.min(given, 89.999));
    double equatorRadius =
        parameters.scale() * figure.parallelRadius(parallel) * Math.exp(figure.isometric(parallel));
    return (east, north) ->
        new Position(
            Math.toDegrees(Math.atan2(east, -side * north)),
            side
                * Math.toDegrees(
                    figure.latitudeOf(Math.log(equatorRadius / Math.hypot(east, north)))));
  }

  /** EPSG method 1052: a plane at the height of a city. */
  private static Projection colombiaUrban(Parameters parameters, Ellipsoid figure) {
    double origin = parameters.radians("lat_0");
    double height = parameters.get("h_0");
    double meridian = figure.meridianRadius(origin);
    double bend = Math.tan(origin) / (2 * meridian * figure.normalRadius(origin));
    double northScale = meridian * (1 + height / figure.meridianRadius(0));
    return (east, north) -> {
      double across = east / (1 + height / figure.major());
      double lat = origin + north / northScale - bend * across * across;
      double lon = across / figure.parallelRadius(lat);
      return new Position(Math.toDegrees(lon), Math.toDegrees(lat));
    };
  }
}
