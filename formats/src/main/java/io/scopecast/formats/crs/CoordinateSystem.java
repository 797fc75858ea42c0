package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The system of a file's coordinates. They are in the order that GIS files have: east before north,
 * whatever the authority says, but southing before westing where a system has those. Immutable.
 */
public final class CoordinateSystem {
  /** An error from this size up is stated. */
  static final double NOTABLE_METERS = 10;

  private static final double REFUSED_METERS = 1_000;
  private static final int MAX_NAME_CHARS = 200;
  private static final Pattern WGS_84 =
      Pattern.compile("(?i).*(CRS:?84h?|\\b4326|WGS[ _-]?(19)?84)");
  private static final Pattern CODE =
      Pattern.compile("(?i)(?:.*(EPSG|ESRI)(?:[^+]*[^+\\d])?)??(\\d{4,6})(?:\\+\\d{4,5})?");
  private static final String CONVERT = "convert the file to WGS 84 in the program that made it";

  // Countries stretch one zone over all their land, so only what lies far outside is refused.
  private static final double LEAST_MARGIN_DEGREES = 4;
  private static final double GREATEST_MARGIN_DEGREES = 15;

  /** A program that wrote both the system and the coordinates has seldom mixed them up. */
  private static final double DESCRIBED_MARGIN_DEGREES = 30;

  private final String name;
  private final Definition definition;
  private final double marginDegrees;
  private final boolean lonLat;

  private CoordinateSystem(String name, Definition definition, double marginDegrees) {
    if (definition.deviation().coveredMeters() > REFUSED_METERS) {
      throw new IllegalArgumentException(
          "its positions could not be confirmed to within a kilometre");
    }
    this.name = name;
    this.definition = definition;
    this.marginDegrees = marginDegrees;
    this.lonLat = definition.grid().isGreenwichDegrees() && definition.datum().movesNothing();
  }

  /**
   * The system with an EPSG or Esri code, given bare or as in {@code EPSG:25830}, a URN or a URL;
   * or WGS 84, by that name or as CRS84.
   *
   * @throws IllegalArgumentException if it is not known or not supported
   */
  public static CoordinateSystem named(String name) {
    String given = name.length() > MAX_NAME_CHARS ? "" : name.strip();
    if (WGS_84.matcher(given).matches()) {
      // Most files name this one, and need not wait for the catalogue.
      return wgs84();
    }
    Matcher code = CODE.matcher(given);
    if (code.matches()) {
      // The two authorities' numbers are often given under each other's name.
      boolean esri = "ESRI".equalsIgnoreCase(code.group(1));
      for (String authority : esri ? List.of("ESRI:", "EPSG:") : List.of("EPSG:", "ESRI:")) {
        Optional<CoordinateSystem> found = coded(authority + code.group(2));
        if (found.isPresent()) {
          return found.get();
        }
      }
    }
    throw new IllegalArgumentException(
        "the coordinate system '"
            + WktNode.printable(name)
            + "' is not known; give the EPSG code of a projected or geographic system with --crs,"
            + " such as --crs EPSG:25830");
  }

  /**
   * The system that well-known text describes, as in a {@code .prj} file: WKT 1 as GDAL or Esri
   * write it, or WKT 2 that has a code.
   *
   * @throws IllegalArgumentException if the text is damaged, or the system is not supported
   */
  public static CoordinateSystem ofWkt(String wkt) {
    try {
      WktNode root = WktNode.parse(wkt);
      String name = WktNode.printable(WktSystem.horizontal(root).name());
      return new CoordinateSystem(
          name.isBlank() ? "an unnamed system" : name,
          WktSystem.of(root),
          DESCRIBED_MARGIN_DEGREES);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "its coordinate system cannot be used: "
              + e.getMessage()
              + "; give the system's EPSG code with --crs, or "
              + CONVERT,
          e);
    }
  }

  private static CoordinateSystem wgs84() {
    Grid degrees = new Grid(Parameters.parse("proj=longlat"), Ellipsoid.WGS_84, 1, 0);
    Datum datum = new Datum(Ellipsoid.WGS_84, List.of(new Shift(Extent.WORLD, 0, List.of())));
    return new CoordinateSystem("WGS 84", Definition.anywhere(degrees, datum), 0);
  }

  private static Optional<CoordinateSystem> coded(String code) {
    try {
      return Catalogue.system(code)
          .map(found -> new CoordinateSystem(code, found, marginAround(found.area())));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "the coordinate system " + code + " cannot be used: " + e.getMessage() + "; " + CONVERT,
          e);
    }
  }

  private static double marginAround(Extent area) {
    double half = Math.max(area.width(), area.height()) / 2;
    return Math.max(LEAST_MARGIN_DEGREES, Math.min(GREATEST_MARGIN_DEGREES, half));
  }

  /** Whether coordinates are taken as they are. There may be {@link #warnings} even so. */
  public boolean isLonLat() {
    return lonLat;
  }

  /**
   * The position in WGS 84.
   *
   * @throws IllegalArgumentException if it is off the map, or far from where the system is used
   */
  public Position toLonLat(Position raw) {
    if (lonLat) {
      return raw;
    }
    Position position = definition.toWgs84(raw);
    if (!Double.isFinite(position.lon() + position.lat())) {
      throw new IllegalArgumentException(outside(raw));
    }
    if (definition.area().degreesTo(position) > marginDegrees) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%s: it would be at lon %.1f, lat %.1f; check the system, and the order of x and y",
              outside(raw),
              position.lon(),
              position.lat()));
    }
    return position;
  }

  private String outside(Position raw) {
    return plain(raw.x()) + ", " + plain(raw.y()) + " lies outside its coordinate system, " + name;
  }

  private static String plain(double number) {
    return Math.abs(number) >= 1 && Math.abs(number) < 1e15
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }

  /** Its code, or the name that its text gives it. */
  public String name() {
    return name;
  }

  /** Sentences on how far off the positions may be; none if that is under 10 m. */
  public List<String> warnings() {
    if (definition.datum().shifts().isEmpty()) {
      return List.of(
          "The datum of "
              + name
              + " is unknown or has no known shift to WGS 84, so positions may be off by hundreds"
              + " of metres.");
    }
    Deviation deviation = definition.deviation();
    double meters =
        Math.max(deviation.coveredMeters(), definition.datum().accuracyMeters(definition.area()));
    List<String> warnings = new ArrayList<>();
    if (meters >= NOTABLE_METERS) {
      warnings.add("Positions in " + name + " may be off by about " + roundedUp(meters) + " m.");
    }
    if (deviation.uncoveredMeters() >= Math.max(meters, NOTABLE_METERS)) {
      warnings.add(
          "No shift to WGS 84 is published for part of the area of "
              + name
              + ". The nearest is used there, and positions may differ from other programs' by"
              + " about "
              + roundedUp(deviation.uncoveredMeters())
              + " m.");
    }
    return List.copyOf(warnings);
  }

  private static long roundedUp(double meters) {
    return BigDecimal.valueOf(meters).round(new MathContext(2, RoundingMode.UP)).longValue();
  }
}
