package io.scopecast.formats.crs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/**
 * The systems and datums that have codes. The facts are from the EPSG dataset (© IOGP) and from
 * Esri, by way of PROJ's database. The scripts in {@code formats/tools} write the tables.
 */
final class Catalogue {
  /** Code; datum; unit and prime meridian; area; projection. Or: code; its horizontal system. */
  private static final Map<String, List<String>> SYSTEMS = table("systems.tsv.gz");

  /** Code; names; semi-axes; shifts, each as its area, accuracy and parameters. */
  private static final Map<String, List<String>> DATUMS = table("datums.tsv.gz");

  /** Code; the two figures of its {@link Deviation}. Only the notable ones are listed. */
  private static final Map<String, List<String>> DEVIATIONS = table("deviations.tsv");

  /**
   * It is 760 m from PROJ by PROJ's own fault, which says nothing of the system with the same grid.
   */
  private static final String BELGIAN_LAMBERT_72 = "EPSG:31300";

  private Catalogue() {}

  /** Throws {@code IllegalArgumentException} if the code is known and its projection is not. */
  static Optional<Definition> system(String code) {
    List<String> row = SYSTEMS.get(code);
    if (row == null) {
      return Optional.empty();
    }
    return row.size() == 2 ? system(row.get(1)) : Optional.of(definition(row));
  }

  /** The code of the datum that has this name, as EPSG, GDAL or Esri spell it. */
  static Optional<String> datumNamed(String name, Ellipsoid ellipsoid) {
    String plain = name.toLowerCase(Locale.ROOT).replaceAll("^d_|[ _]ensemble$|[^a-z0-9]", "");
    return DATUMS.values().stream()
        .filter(row -> (" " + row.get(1) + " ").contains(" " + plain + " "))
        .filter(row -> ellipsoid(row).resembles(ellipsoid))
        .map(row -> row.get(0))
        .findFirst();
  }

  static Datum datum(String code) {
    List<String> row = requireNonNull(DATUMS.get(code), code);
    return new Datum(
        ellipsoid(row),
        Arrays.stream(row.get(3).split(",", -1))
            .filter(shift -> !shift.isEmpty())
            .map(Catalogue::numbers)
            .map(shift -> new Shift(extent(shift), shift.get(4), shift.subList(5, shift.size())))
            .toList());
  }

  /** The systems on a datum that have this grid, as one with all their areas. */
  static Optional<Definition> systemLike(String datum, String method, Grid grid) {
    Datum whole = datum(datum);
    return SYSTEMS.values().stream()
        .filter(row -> row.size() > 2 && row.get(1).equals(datum))
        .filter(row -> (row.get(4) + " ").startsWith("proj=" + method + " "))
        .filter(row -> hasGrid(row, whole.ellipsoid(), grid))
        .filter(row -> !row.get(0).equals(BELGIAN_LAMBERT_72))
        .map(Catalogue::definition)
        .filter(system -> Double.isFinite(system.deviation().coveredMeters()))
        .reduce(
            (one, other) ->
                new Definition(
                    grid,
                    whole,
                    one.area().joined(other.area()),
                    one.deviation().max(other.deviation())));
  }

  private static boolean hasGrid(List<String> row, Ellipsoid ellipsoid, Grid grid) {
    try {
      return grid(row, ellipsoid).agreesWith(grid);
    } catch (IllegalArgumentException unsupportedVariant) {
      return false;
    }
  }

  private static Definition definition(List<String> row) {
    Datum datum = datum(row.get(1));
    List<String> measured = DEVIATIONS.get(row.get(0));
    return new Definition(
        grid(row, datum.ellipsoid()),
        datum,
        extent(numbers(row.get(3))),
        measured == null
            ? Deviation.NONE
            : new Deviation(
                Double.parseDouble(measured.get(1)), Double.parseDouble(measured.get(2))));
  }

  private static Grid grid(List<String> row, Ellipsoid ellipsoid) {
    List<Double> measures = numbers(row.get(2));
    return new Grid(Parameters.parse(row.get(4)), ellipsoid, measures.get(0), measures.get(1));
  }

  private static Ellipsoid ellipsoid(List<String> datum) {
    List<Double> axes = numbers(datum.get(2));
    return new Ellipsoid(axes.get(0), axes.get(1));
  }

  private static Extent extent(List<Double> sides) {
    return new Extent(sides.get(0), sides.get(1), sides.get(2), sides.get(3));
  }

  private static List<Double> numbers(String text) {
    return Arrays.stream(text.split(" ", -1)).map(Double::valueOf).toList();
  }

  private static Map<String, List<String>> table(String name) {
    try (InputStream stored = requireNonNull(Catalogue.class.getResourceAsStream(name), name);
        InputStream bytes = name.endsWith(".gz") ? new GZIPInputStream(stored) : stored) {
      Map<String, List<String>> rows = new LinkedHashMap<>();
      new String(bytes.readAllBytes(), UTF_8)
          .lines()
          .map(line -> List.of(line.split("\t", -1)))
          .forEach(row -> rows.put(row.get(0), row));
      return rows;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
