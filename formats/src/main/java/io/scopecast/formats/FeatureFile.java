package io.scopecast.formats;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The features of a user's file, and the kind of layer that they make.
 *
 * @param distribution for exported values, the import that makes the distribution that they need
 */
public record FeatureFile(
    LayerKind kind, List<Feature> features, Edit.@Nullable Import distribution) {
  /** Reads a file, all of which must be usable, as whatever kind of layer it looks like. */
  public static FeatureFile read(Path path) {
    return read(path, null, Reading.strict());
  }

  /** Reads a file as a layer of some kind, or with null as the kind that it looks like. */
  public static FeatureFile read(Path path, @Nullable LayerKind kind, Reading reading) {
    return TextFile.read(
        path,
        reading,
        file ->
            switch (Format.of(file)) {
              case CSV -> ofTable(file, kind, reading);
              case GEOJSON -> ofGeoJson(new GeoJsonFile(file), kind, reading);
              case GPX -> ofRows(Format.rows(file, reading, false), kind, reading);
            });
  }

  /**
   * Makes a layer hold just these features.
   *
   * @param sharedDistribution for values, a distribution to use in place of their own; or null
   */
  public EditResult importInto(
      String layer, @Nullable String sharedDistribution, Function<Edit, EditResult> server) {
    if (distribution == null) {
      return server.apply(new Edit.Import(layer, kind, sharedDistribution, features));
    }
    String name = requireNonNullElse(sharedDistribution, distribution.layer());
    EditResult scopes =
        server.apply(new Edit.Import(name, LayerKind.SCOPES, distribution.features()));
    EditResult values = server.apply(new Edit.Import(layer, kind, name, features));
    return new EditResult(
        values.version(),
        values.upserted(),
        values.deleted(),
        Stream.concat(scopes.warnings().stream(), values.warnings().stream()).toList());
  }

  private static FeatureFile ofGeoJson(GeoJsonFile file, @Nullable LayerKind kind, Reading reading)
      throws IOException {
    LayerKind exported = LayerFile.kindOf(file);
    return exported != null && (kind == null || kind == exported)
        ? LayerFile.read(file)
        : ofRows(file.rows(reading), kind, reading);
  }

  private static FeatureFile ofTable(TextFile file, @Nullable LayerKind kind, Reading reading)
      throws IOException {
    try (Reader text = file.open()) {
      CsvTable table = new CsvTable(file.head(), text, reading);
      boolean ofCells =
          kind == null
              ? table.find(List.of("cell")) >= 0
                  && ShapeColumns.find(table, reading.options()) == null
              : kind == LayerKind.VALUES || kind == LayerKind.SCOPES;
      if (!ofCells) {
        return ofRows(CsvRows.read(table, reading), kind, reading);
      }
      List<Feature> values = CsvValues.read(table, reading);
      reading.requireAny(values, "features");
      return new FeatureFile(requireNonNullElse(kind, LayerKind.VALUES), values, null);
    }
  }

  private static FeatureFile ofRows(List<Row> rows, @Nullable LayerKind kind, Reading reading) {
    reading.requireAny(rows, "features");
    LayerKind chosen = kind != null ? kind : kindOf(rows);
    List<Row> usable = new ArrayList<>();
    for (Row row : rows) {
      reading.row(row.line(), () -> usable.add(checked(row, chosen)));
    }
    reading.requireAny(usable, "features");
    return new FeatureFile(chosen, FeatureIds.assign(usable, reading), null);
  }

  /** Points with a radius are circles only beside other zones. */
  private static LayerKind kindOf(List<Row> rows) {
    long points = rows.stream().filter(row -> row.shape() instanceof Position).count();
    long polygons = rows.stream().filter(row -> row.shape() instanceof Area).count();
    boolean allCircles =
        rows.stream().allMatch(row -> row.canBeZone() || row.shape() instanceof Line);
    if (polygons > 0 && !allCircles) {
      throw new IllegalArgumentException(
          "it mixes %d points with %d polygons, and a layer holds one or the other; choose with --kind points or --kind zones"
              .formatted(points, polygons));
    }
    boolean hasOtherZones =
        rows.stream().anyMatch(row -> row.canBeZone() && !(row.shape() instanceof Position));
    return points == 0 || (allCircles && hasOtherZones) ? LayerKind.ZONES : LayerKind.POINTS;
  }

  private static Row checked(Row row, LayerKind kind) {
    boolean fits =
        switch (kind) {
          case POINTS -> row.shape() instanceof Position;
          case ZONES -> row.canBeZone();
          case VALUES, SCOPES -> row.shape() instanceof Area;
        };
    if (!fits) {
      throw new IllegalArgumentException(
          "it is "
              + row.describeShape()
              + (kind == LayerKind.ZONES
                  ? " with no 'radius' to make it a zone"
                  : ", which a layer of " + kind + " cannot hold"));
    }
    return row;
  }
}
