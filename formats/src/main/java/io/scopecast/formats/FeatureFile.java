package io.scopecast.formats;

import io.scopecast.core.data.Edit;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.layer.LayerKind;
import io.scopecast.core.space.Position;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The features of a CSV or GeoJSON file: all points, or all zones. */
public record FeatureFile(LayerKind kind, List<Feature> features) {
  /** Reads GeoJSON if the file starts with a brace or a bracket, and otherwise CSV. */
  public static FeatureFile read(Path file) {
    return TextFile.read(
        file,
        text -> of(isJson(text) ? GeoJsonReader.read(text) : CsvFeatures.read(new CsvTable(text))));
  }

  /** The edit that makes a layer hold just these features. */
  public Edit.Import asImport(String layer) {
    return new Edit.Import(layer, kind, features);
  }

  private static FeatureFile of(List<Feature> features) {
    long points = features.stream().filter(feature -> feature.shape() instanceof Position).count();
    if (features.isEmpty()) {
      throw new IllegalArgumentException("it holds no features");
    }
    if (points > 0 && points < features.size()) {
      throw new IllegalArgumentException(
          "it mixes %d points with %d polygons, and a layer holds one or the other"
              .formatted(points, features.size() - points));
    }
    return new FeatureFile(points > 0 ? LayerKind.POINTS : LayerKind.ZONES, features);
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
