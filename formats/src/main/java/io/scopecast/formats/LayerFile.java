package io.scopecast.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.data.Edit;
import io.scopecast.core.data.LayerExport;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.layer.LayerKind;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A whole layer as GeoJSON, from which an import makes the same layer again. What GeoJSON has no
 * word for is in foreign members: {@code scopecast} for the kind, the distribution's name and its
 * scopes, and a feature's {@code cells}.
 */
public final class LayerFile {
  static final String MEMBER = "scopecast";

  private LayerFile() {}

  /**
   * Writes one feature to a line. {@code scopes} are those of the layer's distribution, if it has
   * one.
   */
  public static void write(LayerExport export, List<Feature> scopes, Writer out)
      throws IOException {
    ObjectNode about =
        JsonNodeFactory.instance.objectNode().put("kind", export.layer().kind().toString());
    if (export.layer().distribution() != null) {
      about
          .put("distribution", export.layer().distribution())
          .putArray("scopes")
          .addAll(scopes.stream().map(GeoJsonWriter::feature).toList());
    }
    out.write("{\"type\":\"FeatureCollection\",\"" + MEMBER + "\":" + about + ",\"features\":[");
    String separator = "\n";
    for (Feature feature : export.features()) {
      out.write(separator + GeoJsonWriter.feature(feature));
      separator = ",\n";
    }
    out.write("\n]}\n");
    out.flush();
  }

  /** Null if the document is not an exported layer. */
  static @Nullable FeatureFile read(JsonNode document) {
    JsonNode about = document.path(MEMBER);
    if (!about.hasNonNull("kind")) {
      return null;
    }
    return new FeatureFile(
        LayerKind.valueOf(about.get("kind").asText().toUpperCase(Locale.ROOT)),
        GeoJsonReader.features(document.path("features"), true),
        about.hasNonNull("distribution")
            ? new Edit.Import(
                about.get("distribution").asText(),
                LayerKind.SCOPES,
                GeoJsonReader.features(about.path("scopes"), true))
            : null);
  }
}
