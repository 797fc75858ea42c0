package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;

/**
 * Hotine's oblique Mercator, EPSG methods 9812 and 9815, which Proj4J gets wrong by kilometres for
 * some grids. It maps the ellipsoid onto a sphere, the aposphere, and that onto a tilted cylinder.
 */
final class ObliqueMercator implements Projection {
  private final Ellipsoid figure;
  private final double lonRatio;
  private final double radius;
  private final double isometricOffset;
  private final double tilt;
  private final double nodeLon;
  private final double gridAngle;
  private final double alongToOrigin;

  ObliqueMercator(Parameters parameters, Ellipsoid figure) {
    if (!parameters.has("alpha")) {
      throw Projection.unsupported("an oblique Mercator through two points");
    }
    double lat = parameters.radians("lat_0");
    double azimuth = parameters.radians("alpha");
    double e2 = figure.eccentricitySquared();
    double meanRadius = Math.sqrt(figure.normalRadius(lat) * figure.meridianRadius(lat));
    this.figure = figure;
    this.lonRatio = Math.sqrt(1 + e2 * Math.pow(Math.cos(lat), 4) / (1 - e2));
    this.radius = parameters.scale() * meanRadius;
    double sphereLat = Math.asin(Math.sin(lat) / lonRatio);
    this.isometricOffset =
        Math.log(Math.tan(Math.PI / 4 + sphereLat / 2)) - lonRatio * figure.isometric(lat);
    this.tilt = Math.asin(Math.sin(azimuth) * Math.cos(sphereLat));
    double sinFromNode = Math.max(-1, Math.min(1, Math.tan(sphereLat) * Math.tan(tilt)));
    this.nodeLon = parameters.radians("lonc") - Math.asin(sinFromNode) / lonRatio;
    this.gridAngle = parameters.has("gamma") ? parameters.radians("gamma") : azimuth;
    this.alongToOrigin =
        parameters.has("no_uoff")
            ? 0
            : Math.atan2(Math.tan(sphereLat), Math.abs(Math.cos(azimuth)));
  }

  @Override
  public Position invert(double east, double north) {
    double across = (east * Math.cos(gridAngle) - north * Math.sin(gridAngle)) / radius;
    double along =
        (north * Math.cos(gridAngle) + east * Math.sin(gridAngle)) / radius + alongToOrigin;
    double sinLat =
        (Math.sin(along) * Math.cos(tilt) - Math.sinh(across) * Math.sin(tilt)) / Math.cosh(across);
    double lon =
        Math.atan2(
            Math.sinh(across) * Math.cos(tilt) + Math.sin(along) * Math.sin(tilt), Math.cos(along));
    double isometric = (Math.log((1 + sinLat) / (1 - sinLat)) / 2 - isometricOffset) / lonRatio;
    return new Position(
        Math.toDegrees(nodeLon + lon / lonRatio), Math.toDegrees(figure.latitudeOf(isometric)));
  }
}
