package io.scopecast.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.internal.geometry.Windings;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.S2Grid;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.locationtech.jts.geom.Geometry;

/** Writes answers as GeoJSON (RFC 7946). */
public final class GeoJsonWriter {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private static final Shape.Visitor<JsonNode> GEOMETRY =
      new Shape.Visitor<>() {
        @Override
        public JsonNode point(Position point) {
          return geometry(point);
        }

        @Override
        public JsonNode line(Line line) {
          ArrayNode paths = paths(line.paths());
          boolean single = paths.size() == 1;
          return JSON.objectNode()
              .put("type", single ? "LineString" : "MultiLineString")
              .set("coordinates", single ? paths.get(0) : paths);
        }

        @Override
        public JsonNode area(Area area) {
          return geometry(area);
        }

        @Override
        public JsonNode cells(CellIds cells) {
          // GeoJSON has no geometry for them, so they are a member of their own.
          return JSON.nullNode();
        }
      };

  private GeoJsonWriter() {}

  /** Gives the features of a collection their distances, to the millimetre. */
  public static void addDistances(ObjectNode collection, IntToDoubleFunction metersAt) {
    JsonNode features = collection.get("features");
    for (int i = 0; i < features.size(); i++) {
      ((ObjectNode) features.get(i))
          .put("distance_meters", Math.rint(1e3 * metersAt.applyAsDouble(i)) / 1e3);
    }
  }

  /** Gives the features of a collection their borders, if there are any. */
  public static void addBorders(ObjectNode collection, List<Border> borders) {
    for (int i = 0; i < borders.size(); i++) {
      Border border = borders.get(i);
      ObjectNode json = ((ObjectNode) collection.get("features").get(i)).putObject("border");
      json.set("paths", paths(border.paths()));
      Position anchor = border.anchor();
      if (anchor == null) {
        json.put("radius_meters", border.radius());
      } else {
        json.<ObjectNode>set("anchor", pair(anchor)).put("anchor_inside", border.isAnchorInside());
      }
      json.put("depth_meters", border.depth());
    }
  }

  /** Gives an answer its scope as a geometry, and the radius of a circle within it. */
  public static void addScope(ObjectNode collection, Scope scope, Position position) {
    collection.set("scope", scope(scope, position));
    collection.put(
        "safe_radius_meters",
        Math.floor(1e3 * SafeCircles.radiusAround(Space.EARTH, scope, position)) / 1e3);
  }

  public static void addWarnings(ObjectNode answer, Collection<String> warnings) {
    warnings.forEach(answer.putArray("warnings")::add);
  }

  /**
   * With {@code nested}, lists and objects are written as they were sent, and otherwise as JSON
   * text.
   */
  public static ObjectNode collection(List<Feature> features, boolean nested) {
    return JSON.objectNode()
        .put("type", "FeatureCollection")
        .set("features", array(features, feature -> feature(feature, nested)));
  }

  /** A geometry within the scope, which is the most exact around {@code position}. */
  public static ObjectNode scope(Scope scope, Position position) {
    Geometry outline = ScopeOutline.of(scope, position);

    return outline.getDimension() == 0 ? geometry(position) : geometry(new Area(outline.norm()));
  }

  public static ArrayNode box(Box box) {
    return JSON.arrayNode().add(box.west()).add(box.south()).add(box.east()).add(box.north());
  }

  static ObjectNode feature(Feature feature, boolean nested) {
    ObjectNode node = JSON.objectNode().put("type", "Feature").put("id", feature.id());
    Shape shape = feature.shape();
    node.set("geometry", shape == null ? JSON.nullNode() : shape.accept(GEOMETRY));
    if (shape instanceof CellIds cells) {
      node.set("cells", array(cells.ids(), id -> JSON.textNode(S2Grid.token(id))));
    }
    ObjectNode properties = node.putObject("properties");
    feature
        .properties()
        .forEach(
            (name, value) ->
                properties.set(
                    name,
                    nested && feature.isJson(name)
                        ? JSON.rawValueNode(
                            new com.fasterxml.jackson.databind.util.RawValue(value.toString()))
                        : value(value)));
    return node;
  }

  private static JsonNode value(Value value) {
    if (value instanceof Value.Whole whole) {
      return JSON.numberNode(whole.value());
    }
    if (value instanceof Value.Real real) {
      return JSON.numberNode(real.value());
    }
    return value instanceof Value.Flag flag
        ? JSON.booleanNode(flag.value())
        : JSON.textNode(value.toString());
  }

  private static ObjectNode geometry(Position point) {
    return JSON.objectNode().put("type", "Point").set("coordinates", pair(point));
  }

  private static ObjectNode geometry(Area area) {
    ArrayNode polygons = array(Windings.rightHanded(area), GeoJsonWriter::paths);
    boolean single = polygons.size() == 1;
    return JSON.objectNode()
        .put("type", single ? "Polygon" : "MultiPolygon")
        .set("coordinates", single ? polygons.get(0) : polygons);
  }

  private static <T> ArrayNode array(List<T> items, Function<T, JsonNode> write) {
    return JSON.arrayNode().addAll(items.stream().map(write).toList());
  }

  private static ArrayNode paths(List<List<Position>> paths) {
    return array(paths, path -> array(path, GeoJsonWriter::pair));
  }

  private static ArrayNode pair(Position position) {
    return JSON.arrayNode().add(position.lon()).add(position.lat());
  }
}
