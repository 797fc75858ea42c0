package io.scopecast.formats.crs;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the system that well-known text describes. */
final class WktSystem {
  private static final double PARIS_GRADS = 2.5969213;

  private WktSystem() {}

  /** The part of a compound or bound system that tells of positions on the map. */
  static WktNode horizontal(WktNode node) {
    return switch (node.keyword()) {
      case "COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS" ->
          node.children().isEmpty() ? node : horizontal(node.children().get(0));
      default -> node;
    };
  }

  static Definition of(WktNode root) {
    WktNode system = horizontal(root);
    Optional<Definition> coded = coded(system).or(() -> coded(root));
    if (!system.keyword().equals("PROJCS") && !system.keyword().equals("GEOGCS")) {
      return coded.orElseThrow(
          () ->
              new IllegalArgumentException(
                  system.keyword().endsWith("CRS")
                      ? "it is WKT 2 with no known code"
                      : "it is a " + system.keyword() + ", which gives no longitude and latitude"));
    }
    Definition described;
    try {
      described = described(system);
    } catch (IllegalArgumentException e) {
      return coded.orElseThrow(() -> e);
    }
    // Someone who edits a parameter seldom removes the code, so the parameters count for more.
    return coded.filter(known -> known.grid().agreesWith(described.grid())).orElse(described);
  }

  private static Optional<Definition> coded(WktNode system) {
    return system.all("AUTHORITY", "ID").stream()
        .filter(id -> id.values().size() > 1)
        .map(id -> id.name().toUpperCase(Locale.ROOT) + ":" + id.values().get(1))
        .flatMap(code -> Catalogue.system(code.equals("OGC:CRS84") ? "EPSG:4326" : code).stream())
        .findFirst();
  }

  private static Definition described(WktNode system) {
    boolean projected = system.keyword().equals("PROJCS");
    WktNode geographic = projected ? system.require("GEOGCS") : system;
    WktNode datum = geographic.require("DATUM");
    Ellipsoid ellipsoid = ellipsoid(datum.require("SPHEROID", "ELLIPSOID"));
    double degrees = Math.toDegrees(unit(geographic, Math.toRadians(1)));
    // Files round a degree's radians in many ways.
    degrees = Math.abs(degrees - 1) < 1e-6 ? 1 : degrees;
    double unit = projected ? unit(system, 1) : degrees;
    Parameters parameters =
        projected
            ? WktProjection.of(system, unit, degrees)
            : new Parameters("longlat", "en", Map.of());
    Grid grid = new Grid(parameters, ellipsoid, unit, primeMeridian(geographic));
    Optional<String> known =
        Catalogue.datumNamed(datum.name(), ellipsoid)
            .filter(code -> !Catalogue.datum(code).shifts().isEmpty());
    if (known.isPresent()) {
      return Catalogue.systemLike(known.get(), parameters.method(), grid)
          .orElseGet(() -> Definition.anywhere(grid, Catalogue.datum(known.get())));
    }
    List<Shift> given = datum.find("TOWGS84").map(WktSystem::shift).stream().toList();
    return Definition.anywhere(grid, new Datum(ellipsoid, given));
  }

  private static Ellipsoid ellipsoid(WktNode spheroid) {
    double major = spheroid.number(1);
    double inverseFlattening = spheroid.number(2);
    if (Math.abs(major - Ellipsoid.WGS_84.major()) > 50_000
        || (inverseFlattening != 0 && inverseFlattening < 150)) {
      throw new IllegalArgumentException("its ellipsoid is not the Earth's");
    }
    return new Ellipsoid(major, inverseFlattening == 0 ? major : major - major / inverseFlattening);
  }

  private static double unit(WktNode system, double usual) {
    double size = system.find("UNIT").map(unit -> unit.number(1)).orElse(usual);
    if (size <= 0) {
      throw new IllegalArgumentException("its unit has no size");
    }
    return size;
  }

  /** It is in degrees whatever the system's unit, though a few programs give Paris in grads. */
  private static double primeMeridian(WktNode geographic) {
    double given = geographic.find("PRIMEM").map(meridian -> meridian.number(1)).orElse(0.0);
    return Math.abs(given - PARIS_GRADS) < 1e-6 ? given * 0.9 : given;
  }

  private static Shift shift(WktNode toWgs84) {
    int given = toWgs84.values().size() > 3 ? 7 : 3;
    List<Double> helmert =
        IntStream.range(0, 7).mapToObj(i -> i < given ? toWgs84.number(i) : 0.0).toList();
    if (helmert.stream().anyMatch(value -> Math.abs(value) > 10_000)) {
      throw new IllegalArgumentException("its shift to WGS 84 is impossibly large");
    }
    return new Shift(
        Extent.WORLD, -1, helmert.stream().allMatch(value -> value == 0) ? List.of() : helmert);
  }
}
