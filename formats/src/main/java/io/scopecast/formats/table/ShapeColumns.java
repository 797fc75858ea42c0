package io.scopecast.formats.table;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.shape.CoordinateText;
import io.scopecast.formats.shape.Geometries;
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
 * @param isPlain whether their names are just the words for the axes, which outranks any other pair
 * @param doubt a warning for when they are used; or null
 */
public record ShapeColumns(
    List<Integer> columns,
    Function<List<String>, Shape> raw,
    boolean isPlain,
    @Nullable String doubt) {
  private ShapeColumns(List<Integer> columns, Function<List<String>, Shape> raw) {
    this(columns, raw, false, null);
  }

  /** Few projected coordinates are larger. */
  private static final double MAX_METERS = 2e7;

  private static final Pattern GEOMETRY =
      Pattern.compile(
          "(?is)\\{.*\"coordinates\".*|(SRID=\\d+;)?(MULTI)?(POINT|LINESTRING|POLYGON)[ ZM]*\\(.*");

  private static final Pattern POLYGON = Pattern.compile("(?i)polygon");

  /** Null if no column looks like coordinates. */
  public static @Nullable ShapeColumns find(Table table, ReadOptions options) {
    if (options.lonColumn() != null) {
      return numbers(
          table,
          table.require(options.lonColumn()),
          table.require(requireNonNull(options.latColumn())));
    }
    List<ShapeColumns> named = numbers(table, ColumnNames.coordinatePairs(table.header()));
    List<ShapeColumns> cells = suited(table, cells(table, options.pairOrder()));
    if (table.reading().wanted() == LayerKind.ZONES
        && !cells.isEmpty()
        && cells.get(0).holdsPolygons(table)) {
      return cells.get(0);
    }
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
                + " are not degrees; name their system with --crs, such as --crs EPSG:25830"
                + (each.isBeyond(table, Double.POSITIVE_INFINITY, MAX_METERS)
                        || each.isBeyond(table, 2 * MAX_METERS, Double.POSITIVE_INFINITY)
                    ? ". If they are degrees without their decimal point, divide them first"
                    : ""));
      }
    }
    return all.get(0);
  }

  public static ShapeColumns require(Table table, ReadOptions options) {
    ShapeColumns found = find(table, options);
    if (found == null) {
      throw new Part.NoCoordinates(
          "no coordinates among the columns "
              + table.describeHeader()
              + "; name them with --lon-column and --lat-column");
    }
    return found;
  }

  /** Tells the user that these are the columns. */
  public void announce(Table table) {
    table.reading().chose("coordinates from " + names(table));
    if (doubt != null) {
      table.reading().warn(doubt);
    }
  }

  private String names(Table table) {
    return columns.stream()
        .map(column -> "'" + Messages.abbreviated(table.header().get(column)) + "'")
        .collect(Collectors.joining(" and "));
  }

  public boolean hasDecimalCommas(Table table) {
    return table.sample(columns.get(0)).stream().anyMatch(cell -> cell.matches("-?\\d+,\\d+"));
  }

  /** Beside a polygon, a row often has its centre. */
  private static List<ShapeColumns> suited(Table table, List<ShapeColumns> cells) {
    LayerKind wanted = table.reading().wanted();
    List<ShapeColumns> fitting =
        cells.stream()
            .filter(
                each -> wanted == (each.holdsPolygons(table) ? LayerKind.ZONES : LayerKind.POINTS))
            .toList();
    return fitting.isEmpty() ? cells : fitting;
  }

  private static ShapeColumns only(Table table, List<ShapeColumns> candidates) {
    if (candidates.size() > 1 && !candidates.get(0).isPlain()) {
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
  private ShapeColumns oriented(Table table) {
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

  private boolean holdsPolygons(Table table) {
    return isMostly(table, columns.get(0), cell -> POLYGON.matcher(cell).find());
  }

  private boolean isUsable(Table table) {
    return samples(table).findAny().isPresent();
  }

  private boolean isProjected(Table table) {
    return isBeyond(table, 360, 360);
  }

  /** Whether most of the first rows lie further than this from zero. */
  private boolean isBeyond(Table table, double x, double y) {
    return samples(table)
            .mapToInt(box -> Math.abs(box.west()) > x || Math.abs(box.south()) > y ? 1 : -1)
            .sum()
        > 0;
  }

  private Stream<Box> samples(Table table) {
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

  private static List<ShapeColumns> numbers(Table table, List<ColumnNames.Pair> pairs) {
    return pairs.stream()
        .map(
            pair ->
                new ShapeColumns(
                    List.of(pair.lon(), pair.lat()),
                    numbers(table, pair.lon(), pair.lat()).raw(),
                    pair.isPlain(),
                    null))
        .toList();
  }

  private static ShapeColumns numbers(Table table, int x, int y) {
    return new ShapeColumns(
        List.of(x, y), row -> new Position(number(table, row, x), number(table, row, y)));
  }

  private static double number(Table table, List<String> row, int column) {
    double number = CoordinateText.number(row.get(column));
    if (Double.isNaN(number)) {
      throw new IllegalArgumentException(
          Messages.abbreviated(
              table.header().get(column) + " must be a number, not '" + row.get(column) + "'"));
    }
    return number;
  }

  /** Columns of geometries, and then of pairs. */
  private static List<ShapeColumns> cells(Table table, ReadOptions.@Nullable PairOrder order) {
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
        pairs.add(
            order != null
                ? pairs(i, order == ReadOptions.PairOrder.LON_LAT)
                : pairsInLikelyOrder(table, i));
      }
    }
    return Stream.concat(geometries.stream(), pairs.stream()).toList();
  }

  /**
   * People write "lat, lon". Programs write a JSON list in either order, and more often as GeoJSON
   * does.
   */
  private static ShapeColumns pairsInLikelyOrder(Table table, int column) {
    String name = table.header().get(column);
    ShapeColumns lonLat = pairs(column, true);
    if (lonLat.isBeyond(table, 90, Double.POSITIVE_INFINITY) || ColumnNames.saysLonFirst(name)) {
      return lonLat;
    }
    boolean isList = table.isFromJson() && isMostly(table, column, cell -> cell.startsWith("["));
    if (!isList
        || ColumnNames.saysLatFirst(name)
        || lonLat.isBeyond(table, Double.POSITIVE_INFINITY, 90)) {
      return pairs(column, false);
    }
    return new ShapeColumns(
        lonLat.columns(),
        lonLat.raw(),
        false,
        lonLat.names(table) + " was read as [lon, lat]; if it is [lat, lon], give --lat-first");
  }

  private static ShapeColumns pairs(int column, boolean lonFirst) {
    return new ShapeColumns(
        List.of(column),
        row -> {
          Position pair = CoordinateText.pair(row.get(column));
          if (pair == null) {
            throw new IllegalArgumentException(
                "'" + Messages.abbreviated(row.get(column)) + "' is not two coordinates");
          }
          return lonFirst ? pair : new Position(pair.y(), pair.x());
        });
  }

  private static boolean isMostly(Table table, int column, Predicate<String> test) {
    return table.sample(column).stream().limit(50).mapToInt(cell -> test.test(cell) ? 1 : -1).sum()
        > 0;
  }
}
