package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Prints {@code deviations.tsv}, from the file that {@code crs_reference.py} printed. */
final class MeasureDeviations {
  private MeasureDeviations() {}

  public static void main(String[] arguments) throws IOException {
    for (String line : Files.readAllLines(Path.of(arguments[0]))) {
      Reference reference = Reference.parse(line);
      Deviation found =
          supported(reference.code())
              .map(system -> measure(system, reference))
              .orElse(Deviation.NONE);
      if (Math.max(found.coveredMeters(), found.uncoveredMeters())
          >= CoordinateSystem.NOTABLE_METERS) {
        System.out.println(
            String.join(
                "\t",
                reference.code(),
                whole(found.coveredMeters()),
                whole(found.uncoveredMeters())));
      }
    }
  }

  private static Optional<Definition> supported(String code) {
    try {
      return Catalogue.system(code);
    } catch (IllegalArgumentException unsupported) {
      return Optional.empty();
    }
  }

  private static Deviation measure(Definition system, Reference reference) {
    Deviation unusable = new Deviation(Double.POSITIVE_INFINITY, 0);
    return reference.points().stream()
        .map(
            point -> {
              Position found = system.toWgs84(point.raw());
              if (!Double.isFinite(found.lon() + found.lat())) {
                return unusable;
              }
              double meters = Space.EARTH.distance(found, point.lonLat());
              return system.datum().lacksShiftAt(system.grid().toDegrees(point.raw()))
                  ? new Deviation(0, meters)
                  : new Deviation(meters, 0);
            })
        .reduce(Deviation::max)
        .orElse(unusable);
  }

  private static String whole(double meters) {
    return Double.isFinite(meters) ? Long.toString((long) Math.ceil(meters)) : "Infinity";
  }
}
