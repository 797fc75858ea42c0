package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.ProjCoordinate;

/** A projection whose formulas are Proj4J's. */
final class LibraryProjection implements Projection {
  private static final CRSFactory LIBRARY = new CRSFactory();
  private static final List<String> ANGLES = List.of("lat_0", "lat_1", "lat_2", "lat_ts");
  private static final Position OFF_THE_MAP = new Position(Double.NaN, Double.NaN);
  private static final double ROUND_TRIP_METERS = 100;

  private final org.locationtech.proj4j.proj.Projection formulas;
  private final double centralMeridian;

  LibraryProjection(String method, Parameters parameters, Ellipsoid figure) {
    // These two formulas have their meridian built in. The others are given none, since Proj4J
    // would lose the side of the antimeridian.
    boolean fixed = method.equals("krovak") || method.equals("nzmg");
    this.centralMeridian = method.equals("nzmg") ? 173 : fixed ? parameters.get("lon_0") : 0;
    List<String> words = new ArrayList<>();
    words.add("+proj=" + method);
    words.add("+a=" + figure.major());
    words.add("+es=" + figure.eccentricitySquared());
    words.add("+k=" + parameters.scale());
    words.add("+lon_0=" + plain(centralMeridian));
    for (String angle : ANGLES) {
      if (parameters.has(angle)) {
        words.add("+" + angle + "=" + plain(parameters.get(angle)));
      }
    }
    try {
      this.formulas =
          LIBRARY.createFromParameters(method, words.toArray(String[]::new)).getProjection();
    } catch (RuntimeException e) {
      throw new IllegalArgumentException("its projection's parameters are impossible", e);
    }
  }

  /** Proj4J takes the E of an exponent for "east". */
  private static String plain(double degrees) {
    return BigDecimal.valueOf(degrees).toPlainString();
  }

  @Override
  public Position invert(double east, double north) {
    try {
      // New Zealand's formula has its false origin built in.
      ProjCoordinate map =
          new ProjCoordinate(
              east + formulas.getFalseEasting(), north + formulas.getFalseNorthing());
      ProjCoordinate degrees = formulas.inverseProject(map, new ProjCoordinate());
      // Off the map, Proj4J mostly gives some position on its edge, and no error.
      ProjCoordinate back = formulas.project(degrees, new ProjCoordinate());
      return Math.abs(back.x - map.x) + Math.abs(back.y - map.y) < ROUND_TRIP_METERS
          ? new Position(degrees.x - centralMeridian, degrees.y)
          : OFF_THE_MAP;
    } catch (RuntimeException e) {
      return OFF_THE_MAP;
    }
  }
}
