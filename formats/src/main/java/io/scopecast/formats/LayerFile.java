package io.scopecast.formats;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerExport;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Shape;
import io.scopecast.engine.grid.S2Grid;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole layer as GeoJSON, from which an import makes the same layer again. What GeoJSON has no
 * word for is in foreign members: {@code scopecast} for the kind, the distribution's name and its
 * scopes, a feature's {@code cells}, and in its {@code json} the properties whose text stands for a
 * list or an object.
 */
public final class LayerFile {
  static final String MEMBER = "scopecast";

  private LayerFile() {}

  /**
   * Writes one feature to a line. {@code scopes} are those of the layer's distribution, if it has
   * one. With {@code nested}, lists and objects are written as they were sent.
   */
  public static void write(LayerExport export, List<Feature> scopes, boolean nested, Writer out)
      throws IOException {
    ObjectNode about =
        JsonNodeFactory.instance.objectNode().put("kind", export.layer().kind().toString());
    if (export.layer().distribution() != null) {
      about
          .put("distribution", export.layer().distribution())
          .putArray("scopes")
          .addAll(scopes.stream().map(scope -> written(scope, nested)).toList());
    }
    out.write("{\"type\":\"FeatureCollection\",\"" + MEMBER + "\":" + about + ",\"features\":[");
    String separator = "\n";
    for (Feature feature : export.features()) {
      out.write(separator + written(feature, nested));
      separator = ",\n";
    }
    out.write("\n]}\n");
    out.flush();
  }

  /** Null if the file is not an exported layer. */
  static @Nullable LayerKind kindOf(GeoJsonFile file) {
    JsonNode kind = file.member(MEMBER).path("kind");
    return kind.isTextual() ? LayerJson.kindNamed(kind.asText()) : null;
  }

  /** Takes every feature just as it is written, or refuses the file. */
  static FeatureFile read(GeoJsonFile file) throws IOException {
    JsonNode about = file.member(MEMBER);
    List<Feature> features = new ArrayList<>();
    Reading strict = Reading.strict();
    file.forEach((line, feature) -> strict.row(line, () -> features.add(feature(feature))));
    return new FeatureFile(
        requireNonNull(kindOf(file)),
        features,
        about.hasNonNull("distribution")
            ? new Edit.Import(
                about.get("distribution").asText(),
                LayerKind.SCOPES,
                Geometries.each(about.path("scopes"), LayerFile::feature))
            : null);
  }

  static @Nullable Shape shapeOf(JsonNode feature) {
    if (feature.hasNonNull("geometry")) {
      return Geometries.of(feature.get("geometry"));
    }
    return feature.has("cells")
        ? new CellIds(
            Geometries.each(feature.get("cells"), token -> S2Grid.parseToken(token.asText())))
        : null;
  }

  private static ObjectNode written(Feature feature, boolean nested) {
    ObjectNode node = GeoJsonWriter.feature(feature, nested);
    for (String name : PropertyMap.namesOf(feature)) {
      if (!nested && feature.isJson(name)) {
        node.withArrayProperty("json").add(name);
      }
    }
    return node;
  }

  private static Feature feature(JsonNode node) {
    Feature feature =
        new Feature(node.path("id").asText(), shapeOf(node), GeoJsonFile.properties(node));
    for (JsonNode name : node.path("json")) {
      JsonNode text = node.path("properties").path(name.asText());
      feature = text.isTextual() ? feature.withJson(name.asText(), text.asText()) : feature;
    }
    return feature;
  }
}
