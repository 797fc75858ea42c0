package io.scopecast.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.scopecast.client.cache.CacheCosts;
import io.scopecast.client.cache.Encodings;
import io.scopecast.client.cache.ScopeEncoding;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.data.Replica;
import io.scopecast.serving.HttpApi;
import io.scopecast.serving.HttpCall;
import io.scopecast.serving.Right;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Geometry;

/** Shows what the client library's encodings keep of one scope, in the 2002 paper's byte model. */
@Singleton
final class EncodingRoutes {
  private static final int FLOAT_BYTES = 4;
  private static final int MAX_ANSWER_BYTES = 4_096;
  private static final int CIRCLE_CORNERS = 72;

  private final Replica replica;

  EncodingRoutes(Replica replica) {
    this.replica = replica;
  }

  void install(@Observes Router router, HttpApi api) {
    api.serve(
        router,
        HttpMethod.GET,
        "/map/encodings",
        List.of("layer", "query", "lon", "lat", "answer_bytes"),
        call -> call.caller().require(Right.QUERY, call.text("layer")),
        call -> call.replyLater(() -> compare(call)));
  }

  private JsonNode compare(HttpCall call) {
    String layer = call.text("layer");
    Query query =
        switch (call.text("query")) {
          case "nearest" -> Query.nearest(layer);
          case "zone" -> Query.zones(layer);
          default -> Query.value(layer);
        };
    Position position = call.position();
    int answerBytes = call.count("answer_bytes", 64, MAX_ANSWER_BYTES);
    CacheCosts costs = CacheCosts.paper(answerBytes, FLOAT_BYTES, FLOAT_BYTES);
    ArrayNode encodings = JsonNodeFactory.instance.arrayNode();
    if (replica.answer(new QueryRequest(query, position)).answer().scope()
        instanceof PolygonScope whole) {
      var arrival = new ScopeEncoding.Arrival(Space.EARTH, whole, position, answerBytes, costs);
      for (String name : List.of("pe", "ac", "ceb")) {
        Scope kept = Encodings.named(name).encode(arrival);
        ArrayNode rings =
            encodings
                .addObject()
                .put("name", name)
                .put("corners", kept instanceof PolygonScope polygon ? polygon.size() : 0)
                .put("bytes", costs.ofScope(kept))
                .put("share", kept.area(Space.EARTH) / whole.area(Space.EARTH))
                .putArray("rings");
        for (List<Position> ring : rings(kept)) {
          ArrayNode corners = rings.addArray();
          ring.forEach(corner -> corners.addArray().add(corner.lon()).add(corner.lat()));
        }
      }
    }
    return encodings;
  }

  private static List<List<Position>> rings(Scope scope) {
    if (scope instanceof PolygonScope polygon) {
      // Straight edges in the scope's frame are curves on the map.
      Geometry shape = polygon.polygon();
      Geometry dense =
          org.locationtech.jts.densify.Densifier.densify(shape, shape.getLength() / CIRCLE_CORNERS);
      return new Area(dense)
          .polygons().get(0).stream()
              .map(ring -> ring.stream().map(p -> polygon.frame().unproject(p.x(), p.y())).toList())
              .toList();
    }
    if (scope instanceof CircleScope circle) {
      return List.of(
          IntStream.range(0, CIRCLE_CORNERS)
              .mapToObj(
                  i ->
                      Space.EARTH.move(
                          circle.center(), 2 * Math.PI * i / CIRCLE_CORNERS, circle.radius()))
              .toList());
    }
    return List.of();
  }
}
