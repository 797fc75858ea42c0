package io.scopecast.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.serving.HttpApi;
import io.scopecast.serving.Right;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Outlines the cells in a view. */
@Singleton
final class GridRoutes {
  private static final int SAMPLES_ACROSS = 128;

  /** With more than this the samples would miss some, and the lines would fill the screen. */
  private static final int MAX_CELLS = 1_500;

  private final CellGrid grid;

  GridRoutes(@ConfigProperty(name = "scopecast.cell-level") int cellLevel) {
    this.grid = new S2Grid(cellLevel);
  }

  void install(@Observes Router router, HttpApi api) {
    api.serve(
        router,
        HttpMethod.GET,
        "/map/cells",
        List.of("bbox"),
        call -> call.caller().requireSome(Right.QUERY),
        call -> call.replyLater(() -> outlines(call.box("bbox"))));
  }

  /** The corners of each cell; or none, if the cells are too many. */
  private JsonNode outlines(Box view) {
    Set<Integer> cells = new TreeSet<>();
    for (int column = 0; column <= SAMPLES_ACROSS; column++) {
      for (int row = 0; row <= SAMPLES_ACROSS; row++) {
        cells.add(
            grid.cellAt(
                new Position(
                    view.west() + view.width() * column / SAMPLES_ACROSS,
                    view.south() + view.height() * row / SAMPLES_ACROSS)));
      }
    }
    ArrayNode outlines = JsonNodeFactory.instance.arrayNode();
    for (int cell : cells.size() <= MAX_CELLS ? cells : Set.<Integer>of()) {
      ArrayNode corners = outlines.addArray();
      grid.corners(cell).forEach(corner -> corners.addArray().add(corner.lon()).add(corner.lat()));
    }
    return outlines;
  }
}
