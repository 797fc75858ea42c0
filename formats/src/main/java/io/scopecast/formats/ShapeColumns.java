package io.scopecast.formats;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table that say where each row is.
 *
 * @param columns one with a geometry or a pair, or x and then y
 * @param raw reads a row's shape, in the file's own coordinates
 */
record ShapeColumns(List<Integer> columns, Function<List<String>, Shape> raw) {
  private static final Pattern GEOMETRY =
      Pattern.compile(
          "(?is)\\{.*\"coordinates\".*|(SRID=\\d+;)?(MULTI)?(POINT|LINESTRING|POLYGON)[ ZM]*\\(.*");

  /** Null if no column looks like coordinates. */
  static @Nullable ShapeColumns find(CsvTable table, ReadOptions options) {
    if (options.lonColumn() != null) {
      return numbers(
          table,
          table.require(options.lonColumn()),
          table.require(requireNonNull(options.latColumn())));
    }
    List<ShapeColumns> named = numbers(table, ColumnNames.coordinatePairs(table.header()));
    List<ShapeColumns> cells = cells(table, options.lonFirst());
    List<ShapeColumns> axes = numbers(table, ColumnNames.axisPairs(table.header()));
    List<ShapeColumns> all = Stream.of(named, cells, axes).flatMap(List::stream).toList();
    if (all.isEmpty()) {
      return null;
    }
    if (options.crs() != null) {
      List<ShapeColumns> projected = all.stream().filter(each -> each.isProjected(table)).toList();
      return only(table, projected.isEmpty() ? all : projected);
    }
    Predicate<ShapeColumns> inDegrees = each -> each.isUsable(table) && !each.isProjected(table);
    if (named.stream().anyMatch(inDegrees)) {
      return only(table, named.stream().filter(inDegrees).toList());
    }
    if (cells.stream().anyMatch(inDegrees)) {
      return cells.stream().filter(inDegrees).findFirst().orElseThrow();
    }
    if (axes.stream().anyMatch(inDegrees)) {
      return only(table, axes.stream().filter(inDegrees).toList()).oriented(table);
    }
    for (ShapeColumns each : all) {
      if (each.isProjected(table)) {
        throw new IllegalArgumentException(
            "the coordinates in "
                + each.names(table)
                + " are not degrees; name their system with --crs, such as --crs EPSG:25830");
      }
    }
    return all.get(0);
  }

  static ShapeColumns require(CsvTable table, ReadOptions options) {
    ShapeColumns found = find(table, options);
    if (found == null) {
      throw new IllegalArgumentException(
          "no coordinates among the columns "
              + table.describeHeader()
              + "; name them with --lon-column and --lat-column");
    }
    return found;
  }

  String names(CsvTable table) {
    return columns.stream()
        .map(column -> "'" + TextFile.abbreviated(table.header().get(column)) + "'")
        .collect(Collectors.joining(" and "));
  }

  boolean hasDecimalCommas(CsvTable table) {
    return table.sample(columns.get(0)).stream().anyMatch(cell -> cell.matches("-?\\d+,\\d+"));
  }

  private static ShapeColumns only(CsvTable table, List<ShapeColumns> candidates) {
    if (candidates.size() > 1) {
      throw new IllegalArgumentException(
          "the coordinates may be "
              + candidates.stream()
                  .map(each -> each.names(table))
                  .collect(Collectors.joining(", or "))
              + "; choose with --lon-column and --lat-column");
    }
    return candidates.get(0);
  }

  /** People put either coordinate under X, so only a value beyond 90 tells which is which. */
  private ShapeColumns oriented(CsvTable table) {
    boolean xIsLon = samples(table).anyMatch(box -> Math.abs(box.west()) > 90);
    boolean yIsLon = samples(table).anyMatch(box -> Math.abs(box.south()) > 90);
    if (xIsLon == yIsLon) {
      throw new IllegalArgumentException(
          "either of "
              + names(table)
              + " may be the longitude; say which with --lon-column and --lat-column");
    }
    return xIsLon ? this : numbers(table, columns.get(1), columns.get(0));
  }

  private boolean isUsable(CsvTable table) {
    return samples(table).findAny().isPresent();
  }

  private boolean isProjected(CsvTable table) {
    return isBeyond(table, 360, 360);
  }

  /** Whether most of the first rows lie further than this from zero. */
  private boolean isBeyond(CsvTable table, double x, double y) {
    return samples(table)
            .mapToInt(box -> Math.abs(box.west()) > x || Math.abs(box.south()) > y ? 1 : -1)
            .sum()
        > 0;
  }

  private Stream<Box> samples(CsvTable table) {
    return table.sampleRows().flatMap(this::boxes);
  }

  private Stream<Box> boxes(List<String> row) {
    try {
      return raw.apply(row).boxes().stream();
    } catch (IllegalArgumentException e) {
      // The row is reported when it is read.
      return Stream.empty();
    }
  }

  private static List<ShapeColumns> numbers(CsvTable table, List<ColumnNames.Pair> pairs) {
    return pairs.stream().map(pair -> numbers(table, pair.lon(), pair.lat())).toList();
  }

  private static ShapeColumns numbers(CsvTable table, int x, int y) {
    return new ShapeColumns(
        List.of(x, y), row -> new Position(number(table, row, x), number(table, row, y)));
  }

  private static double number(CsvTable table, List<String> row, int column) {
    double number = CoordinateText.number(row.get(column));
    if (Double.isNaN(number)) {
      throw new IllegalArgumentException(
          TextFile.abbreviated(
              table.header().get(column) + " must be a number, not '" + row.get(column) + "'"));
    }
    return number;
  }

  /** Columns of geometries, and then of pairs. */
  private static List<ShapeColumns> cells(CsvTable table, boolean lonFirst) {
    List<ShapeColumns> geometries = new ArrayList<>();
    List<ShapeColumns> pairs = new ArrayList<>();
    for (int i = 0; i < table.header().size(); i++) {
      int column = i;
      String name = table.header().get(i);
      if (isMostly(table, i, cell -> GEOMETRY.matcher(cell).matches())) {
        geometries.add(new ShapeColumns(List.of(i), row -> Geometries.parse(row.get(column))));
      } else if (ColumnNames.saysPosition(name)
          && isMostly(
              table,
              i,
              cell ->
                  Double.isNaN(CoordinateText.number(cell)) && CoordinateText.pair(cell) != null)) {
        ShapeColumns asWritten = pairs(i, true);
        boolean latCannotLead = asWritten.isBeyond(table, 90, Double.POSITIVE_INFINITY);
        pairs.add(
            lonFirst || latCannotLead || ColumnNames.saysLonFirst(name)
                ? asWritten
                : pairs(i, false));
      }
    }
    return Stream.concat(geometries.stream(), pairs.stream()).toList();
  }

  private static ShapeColumns pairs(int column, boolean lonFirst) {
    return new ShapeColumns(
        List.of(column),
        row -> {
          Position pair = CoordinateText.pair(row.get(column));
          if (pair == null) {
            throw new IllegalArgumentException(
                "'" + TextFile.abbreviated(row.get(column)) + "' is not two coordinates");
          }
          return lonFirst ? pair : new Position(pair.y(), pair.x());
        });
  }

  private static boolean isMostly(CsvTable table, int column, Predicate<String> test) {
    return table.sample(column).stream().limit(50).mapToInt(cell -> test.test(cell) ? 1 : -1).sum()
        > 0;
  }
}
