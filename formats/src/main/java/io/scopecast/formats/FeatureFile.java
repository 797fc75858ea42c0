package io.scopecast.formats;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.scopecast.core.data.Edit;
import io.scopecast.core.data.EditResult;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.layer.LayerKind;
import io.scopecast.core.space.Position;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The features of a CSV or GeoJSON file, and the kind of layer that they make.
 *
 * @param distribution for exported values, the import that makes the distribution that they need
 */
public record FeatureFile(
    LayerKind kind, List<Feature> features, Edit.@Nullable Import distribution) {
  /** Reads a file as whatever kind of layer it looks like. */
  public static FeatureFile read(Path file) {
    return read(file, null);
  }

  /**
   * Reads GeoJSON if the file starts with a brace or a bracket, and otherwise CSV.
   *
   * @param kind null to let the file decide
   */
  public static FeatureFile read(Path file, @Nullable LayerKind kind) {
    return TextFile.read(
        file,
        text -> {
          if (isJson(text)) {
            JsonNode document = GeoJsonReader.parse(text);
            FeatureFile exported = LayerFile.read(document);
            return exported != null && (kind == null || kind == exported.kind())
                ? exported
                : of(GeoJsonReader.read(document), kind);
          }
          CsvTable table = new CsvTable(text);
          boolean ofCells =
              kind == null
                  ? !table.hasPositions() && table.find(List.of("cell")) >= 0
                  : kind == LayerKind.VALUES || kind == LayerKind.SCOPES;
          return ofCells
              ? of(CsvValues.read(table), requireNonNullElse(kind, LayerKind.VALUES))
              : of(CsvFeatures.read(table), kind);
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

  private static FeatureFile of(List<Feature> features, @Nullable LayerKind kind) {
    long points = features.stream().filter(feature -> feature.shape() instanceof Position).count();
    if (features.isEmpty()) {
      throw new IllegalArgumentException("it holds no features");
    }
    if (points > 0 && points < features.size()) {
      throw new IllegalArgumentException(
          "it mixes %d points with %d polygons, and a layer holds one or the other"
              .formatted(points, features.size() - points));
    }
    return new FeatureFile(
        requireNonNullElse(kind, points > 0 ? LayerKind.POINTS : LayerKind.ZONES), features, null);
  }

  private static boolean isJson(BufferedReader text) throws IOException {
    int lookahead = 1_000;
    text.mark(lookahead);
    int first = ' ';
    for (int i = 1; i < lookahead && Character.isWhitespace(first); i++) {
      first = text.read();
    }
    text.reset();
    return first == '{' || first == '[';
  }
}
