package io.scopecast.sources.postgres;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import io.scopecast.core.internal.Features;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.table.ColumnNames;
import io.scopecast.sources.FollowOptions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which columns of a table make a feature.
 *
 * @param place a geometry, or longitude and latitude
 * @param all the key, the place and the properties, each column once. A {@link SourceRow} has its
 *     values in this order.
 */
record ColumnChoice(
    List<Column> key, List<Column> place, List<Column> properties, List<Column> all) {
  static ColumnChoice of(TableLayout table, FollowOptions options, TableOptions own) {
    boolean replicates = options.every() == null;
    List<Column> key = keyOf(table, options.read().idColumn(), replicates);
    List<Column> place = placeOf(table, options.read(), own.geometryColumn(), replicates);
    List<Column> properties = new ArrayList<>();
    if (options.select() != null) {
      options.select().stream().distinct().forEach(name -> properties.add(find(table, name)));
      table.columns().stream()
          .filter(column -> column.name().equals(Features.RADIUS) && !properties.contains(column))
          .forEach(properties::add);
    } else {
      table.columns().stream()
          .filter(
              column ->
                  column.canBeProperty()
                      && !place.contains(column)
                      && !key.equals(List.of(column))
                      && !(replicates && column.isGenerated()))
          .forEach(properties::add);
    }
    List<Column> all = Stream.of(key, place, properties).flatMap(List::stream).distinct().toList();
    for (Column column : all) {
      if (replicates && column.isGenerated()) {
        throw new IllegalArgumentException(
            "the column '"
                + column.name()
                + "' is generated, and PostgreSQL does not replicate such columns; choose others,"
                + " or poll with --every");
      }
      if (properties.contains(column) && !column.canBeProperty()) {
        throw new IllegalArgumentException(
            "the column '" + column.name() + "' is binary, and cannot be a property");
      }
    }
    return new ColumnChoice(key, place, List.copyOf(properties), all);
  }

  /** Null for a pair of numbers. */
  @Nullable Column geometry() {
    return place.size() == 1 ? place.get(0) : null;
  }

  String describe(TableLayout table) {
    List<Column> generated =
        table.columns().stream()
            .filter(column -> column.isGenerated() && !all.contains(column))
            .toList();
    return "ids from "
        + listed(key)
        + "; "
        + (geometry() == null ? "coordinates" : "shapes")
        + " from "
        + listed(place)
        + "; "
        + (properties.isEmpty() ? "no properties" : "properties " + listed(properties))
        + (generated.isEmpty() ? "" : "; not the generated " + listed(generated));
  }

  private static List<Column> keyOf(TableLayout table, @Nullable String named, boolean replicates) {
    List<String> names =
        named == null
            ? table.keys().stream()
                .findFirst()
                .orElse(ColumnNames.present(table.names(), List.of("id")))
            : table.names().contains(named)
                ? List.of(named)
                : Splitter.on(',').trimResults().splitToList(named);
    if (names.isEmpty()) {
      throw new IllegalArgumentException(
          table.name()
              + " has no primary key; name its ids with --id-column"
              + (replicates ? ", and poll it with --every" : ""));
    }
    List<Column> key = names.stream().map(name -> find(table, name)).toList();
    List<String> exact = key.stream().map(Column::name).toList();
    if (replicates
        && !(table.identity().containsAll(exact)
            && table.keys().stream().anyMatch(exact::containsAll))) {
      // A publication of a table without a replica identity would make its updates fail.
      throw new IllegalArgumentException(
          "to replicate %s, its ids (%s) must be its primary key, or a unique key within its replica identity; choose another --id-column, or poll it with --every. If it was followed before, run --remove first, since a published table without a key cannot be updated"
              .formatted(table.name(), listed(key)));
    }
    return key;
  }

  private static List<Column> placeOf(
      TableLayout table, ReadOptions read, @Nullable String named, boolean replicates) {
    if (read.lonColumn() != null) {
      return List.of(find(table, read.lonColumn()), find(table, requireNonNull(read.latColumn())));
    }
    List<Column> spatial =
        table.columns().stream().filter(column -> column.isSpatial() && !column.isArray()).toList();
    if (named != null) {
      if (!spatial.contains(find(table, named))) {
        throw new IllegalArgumentException(
            "the column '" + named + "' is neither a geometry nor a geography");
      }
      return List.of(find(table, named));
    }
    List<Column> usable =
        spatial.stream().filter(column -> !(replicates && column.isGenerated())).toList();
    if (usable.size() > 1) {
      throw new IllegalArgumentException(
          "the shapes may be in " + listed(usable) + "; choose with --geometry-column");
    }
    List<ColumnNames.Pair> pairs = ColumnNames.coordinatePairs(table.names());
    if (!usable.isEmpty() || (pairs.isEmpty() && !spatial.isEmpty())) {
      return List.of((usable.isEmpty() ? spatial : usable).get(0));
    }
    if (pairs.isEmpty() || (pairs.size() > 1 && !pairs.get(0).isPlain())) {
      throw new IllegalArgumentException(
          table.name()
              + " has no geometry, and no one pair of coordinates among "
              + listed(table.columns())
              + "; name them with --lon-column and --lat-column");
    }
    return List.of(
        table.columns().get(pairs.get(0).lon()), table.columns().get(pairs.get(0).lat()));
  }

  private static Column find(TableLayout table, String name) {
    return table.columns().stream()
        .filter(column -> column.name().equalsIgnoreCase(name))
        .max(Comparator.comparing(column -> column.name().equals(name)))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    table.name()
                        + " has no column '"
                        + name
                        + "'; it has "
                        + listed(table.columns())));
  }

  private static String listed(List<Column> columns) {
    return Messages.listed(columns.stream().map(Column::name).toList());
  }
}
