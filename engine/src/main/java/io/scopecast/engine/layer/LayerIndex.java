package io.scopecast.engine.layer;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Question;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.CellGrid;
import java.util.List;
import java.util.Map;

/** The features of one layer at one revision. Any number of threads may query it. */
public sealed interface LayerIndex permits PointIndex, ZoneIndex, ValueTable, Distribution {
  /** An index that shares its memory for scopes with no other. */
  static LayerIndex of(CellGrid grid, LayerKind kind, List<Feature> features) {
    return of(grid, kind, features, new ScopeMemory(ScopeMemory.DEFAULT_BYTES));
  }

  /** An index of features whose shapes suit {@code kind} and whose ids are distinct. */
  static LayerIndex of(CellGrid grid, LayerKind kind, List<Feature> features, ScopeMemory memory) {
    Space space = grid.space();
    LayerIndex empty =
        switch (kind) {
          case POINTS ->
              new PointIndex(
                  space,
                  BoxTree.of(List.of()),
                  new VoronoiCache(space, memory),
                  new FilteredIndexes(memory));
          case ZONES -> new ZoneIndex(space, BoxTree.of(List.of()), new FaceCache(space, memory));
          case VALUES -> new ValueTable(Map.of());
          case SCOPES -> new Distribution(grid);
        };
    return empty.edited(List.of(), features);
  }

  LayerKind kind();

  /** All features, in no particular order. */
  List<Feature> features();

  /** The points in a box, or the zones whose bounds meet it. Other kinds of layer give all. */
  default List<Feature> features(Box box) {
    return features();
  }

  /**
   * The answer at a position, with all its features' properties.
   *
   * @throws IllegalArgumentException if the query is for another kind of layer
   * @throws Effort.Stopped if the effort says so
   */
  ScopedAnswer answer(Query query, Position position, Effort effort);

  default ScopedAnswer answer(Query query, Position position) {
    return answer(query, position, Effort.unlimited());
  }

  /** As {@link #answer}, for the parts of a range query. */
  default List<RangeFetch.Page> fetch(RangeFetch fetch, Effort effort) {
    throw mismatch(fetch);
  }

  /** A new index without {@code removed}, which must be in this one, and with {@code added}. */
  LayerIndex edited(List<Feature> removed, List<Feature> added);

  /** The error for a query that this kind of layer cannot answer. */
  default IllegalArgumentException mismatch(Question question) {
    return new IllegalArgumentException(
        "layer '%s' holds %s, so it cannot answer %s queries"
            .formatted(question.layer(), kind(), question.kind()));
  }

  /** Frees the memory of what it remembers, when its layer is gone. It goes on answering. */
  default void forgetAnswers() {}
}
