package io.scopecast.client.internal.cache;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.client.cache.CacheCosts;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The polygons that cached answers have in common, each kept and counted once. */
final class SharedScopes {
  private static final int MAX_OFFERED = 4;

  /** One polygon, and how many entries use it. */
  static final class Shared implements BoxTree.Item {
    final PolygonScope polygon;
    final long bytes;
    private final Bounds bounds;
    int users;

    private Shared(PolygonScope polygon, long bytes, Bounds bounds) {
      this.polygon = polygon;
      this.bytes = bytes;
      this.bounds = bounds;
    }

    @Override
    public Bounds bounds() {
      return bounds;
    }
  }

  private final Space space;
  private final CacheCosts costs;
  private final Map<PolygonScope, Shared> byPolygon = new HashMap<>();
  private BoxTree<Shared> byPlace = BoxTree.of(List.of());
  private long bytes;

  SharedScopes(Space space, CacheCosts costs) {
    this.space = space;
    this.costs = costs;
  }

  long bytes() {
    return bytes;
  }

  Shared acquire(PolygonScope polygon) {
    Shared shared = byPolygon.get(polygon);
    if (shared == null) {
      // The count of users is one more number to keep.
      shared =
          new Shared(
              polygon,
              costs.ofScope(polygon) + costs.ofParameter(),
              Bounds.of(polygon.bounds(space)));
      byPolygon.put(polygon, shared);
      byPlace = byPlace.edited(List.of(), List.of(shared));
      bytes += shared.bytes;
    }
    shared.users++;
    return shared;
  }

  void release(Shared shared) {
    if (--shared.users == 0) {
      byPolygon.remove(shared.polygon);
      byPlace = byPlace.edited(List.of(shared), List.of());
      bytes -= shared.bytes;
    }
  }

  /**
   * The few most used polygons that hold a position, and so may be the scope of an answer there.
   */
  List<PolygonScope> around(Position position) {
    return byPlace.size() == 0
        ? List.of()
        : byPlace.overlapping(Bounds.of(Box.at(position))).stream()
            .filter(shared -> shared.polygon.contains(position))
            .sorted(Comparator.comparingInt(shared -> -shared.users))
            .limit(MAX_OFFERED)
            .map(shared -> shared.polygon)
            .collect(toUnmodifiableList());
  }
}
