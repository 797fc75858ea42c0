package io.scopecast.formats;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Position;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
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
    long points = rows.stream().filter(row -> row.shape() instanceof Position).count();
    if (points > 0 && points < rows.size()) {
      throw new IllegalArgumentException(
          "it mixes %d points with %d polygons, and a layer holds one or the other"
              .formatted(points, rows.size() - points));
    }
    return new FeatureFile(
        requireNonNullElse(kind, points > 0 ? LayerKind.POINTS : LayerKind.ZONES),
        FeatureIds.assign(rows, reading),
        null);
  }
}
