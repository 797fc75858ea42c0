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
import io.scopecast.core.internal.FeatureRules;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.formats.json.GeoJsonFeatures;
import io.scopecast.formats.json.JsonFile;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.Rows;
import io.scopecast.formats.shape.Geometries;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A whole layer as GeoJSON, from which an import makes the same layer again. What GeoJSON has no
 * word for is in foreign members: {@code scopecast} for the kind, the distribution's name and its
 * scopes, a feature's {@code cells}, and in its {@code json} the properties whose text stands for a
 * list or an object.
 */
public final class LayerFile {
  private static final String MEMBER = JsonFile.OWN_MEMBER;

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
  static @Nullable LayerKind kindOf(JsonFile file) {
    JsonNode kind = file.member(MEMBER).path("kind");
    return kind.isTextual() ? LayerJson.kindNamed(kind.asText()) : null;
  }

  /** Takes every feature just as it is written, or refuses the file. */
  static FeatureFile read(JsonFile file, Reading reading, Function<Rows, List<Feature>> listed)
      throws IOException {
    JsonNode about = file.member(MEMBER);
    LayerKind kind = requireNonNull(kindOf(file));
    boolean hasPlaces = kind == LayerKind.POINTS || kind == LayerKind.ZONES;
    Rows rows = new Rows(reading);
    List<Feature> values = new ArrayList<>();
    try (Reading strict = Reading.strict()) {
      file.forEach(
          JsonFile.FEATURES,
          reading,
          (line, node) ->
              strict.row(
                  line,
                  () -> {
                    Feature feature =
                        FeatureRules.admit(
                            Space.EARTH,
                            kind,
                            feature(node),
                            defect -> reading.warn(line, "a zone was repaired: " + defect));
                    if (hasPlaces) {
                      rows.add(
                          new Row(
                              line,
                              feature.id(),
                              requireNonNull(feature.shape()),
                              feature.properties()));
                    } else {
                      values.add(feature);
                    }
                  }));
    }
    return new FeatureFile(
        kind,
        hasPlaces ? listed.apply(rows) : values,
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
        new Feature(
            node.path("id").asText(),
            shapeOf(node),
            GeoJsonFeatures.properties(node.path("properties")));
    for (JsonNode name : node.path("json")) {
      JsonNode text = node.path("properties").path(name.asText());
      feature = text.isTextual() ? feature.withJson(name.asText(), text.asText()) : feature;
    }
    return feature;
  }
}
