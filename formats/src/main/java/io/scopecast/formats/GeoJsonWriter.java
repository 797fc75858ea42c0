package io.scopecast.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.engine.grid.S2Grid;
import java.util.List;
import java.util.function.Function;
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

  /** A FeatureCollection with two more members: {@code scope}, a geometry, and {@code revision}. */
  public static ObjectNode answer(
      List<Feature> answer, Scope scope, Position position, long revision) {
    return collection(answer)
        .<ObjectNode>set("scope", scope(scope, position))
        .put("revision", revision);
  }

  public static ObjectNode collection(List<Feature> features) {
    return JSON.objectNode()
        .put("type", "FeatureCollection")
        .set("features", array(features, GeoJsonWriter::feature));
  }

  /** A geometry within the scope, which is the most exact around {@code position}. */
  public static ObjectNode scope(Scope scope, Position position) {
    Geometry outline = ScopeOutline.of(scope, position);
    // JTS normalises shells to clockwise, and the RFC wants the opposite.
    return outline.getDimension() == 0
        ? geometry(position)
        : geometry(new Area(outline.norm().reverse()));
  }

  public static ArrayNode box(Box box) {
    return JSON.arrayNode().add(box.west()).add(box.south()).add(box.east()).add(box.north());
  }

  static ObjectNode feature(Feature feature) {
    ObjectNode node = JSON.objectNode().put("type", "Feature").put("id", feature.id());
    Shape shape = feature.shape();
    node.set("geometry", shape == null ? JSON.nullNode() : shape.accept(GEOMETRY));
    if (shape instanceof CellIds cells) {
      node.set("cells", array(cells.ids(), id -> JSON.textNode(S2Grid.token(id))));
    }
    ObjectNode properties = node.putObject("properties");
    feature.properties().forEach((name, value) -> properties.set(name, value(value)));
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
    ArrayNode polygons =
        array(area.polygons(), rings -> array(rings, ring -> array(ring, GeoJsonWriter::pair)));
    boolean single = polygons.size() == 1;
    return JSON.objectNode()
        .put("type", single ? "Polygon" : "MultiPolygon")
        .set("coordinates", single ? polygons.get(0) : polygons);
  }

  private static <T> ArrayNode array(List<T> items, Function<T, JsonNode> write) {
    return JSON.arrayNode().addAll(items.stream().map(write).toList());
  }

  private static ArrayNode pair(Position position) {
    return JSON.arrayNode().add(position.lon()).add(position.lat());
  }
}
