package io.scopecast.client;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.index.Bounds;
import io.scopecast.core.index.BoxTree;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.ScopedAnswer;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.Map;

/** One cached answer. */
final class CacheEntry implements BoxTree.Item {
  // Sizes on a 64-bit JVM with compressed references, rounded up.
  private static final int ENTRY_BYTES = 360;
  private static final int POLYGON_BYTES = 200;
  private static final int CORNER_BYTES = 16;
  private static final int FEATURE_BYTES = 280;
  private static final int PROPERTY_BYTES = 160;

  final Query query;
  final int layerId;
  final ScopedAnswer answer;
  final long bytes;
  private final Bounds bounds;

  CacheEntry(Space space, Query query, int layerId, ScopedAnswer answer) {
    this.query = query;
    this.layerId = layerId;
    this.answer = answer;
    this.bytes = weigh(answer);
    this.bounds = Bounds.of(answer.scope().bounds(space));
  }

  @Override
  public Bounds bounds() {
    return bounds;
  }

  boolean holds(Position position) {
    return answer.scope().contains(position);
  }

  boolean mayBeAlteredBy(Space space, List<Box> changed) {
    for (Box box : changed) {
      if (answer.mayBeAlteredBy(space, box)) {
        return true;
      }
    }
    return false;
  }

  private static long weigh(ScopedAnswer answer) {
    long bytes = ENTRY_BYTES;
    if (answer.scope() instanceof PolygonScope polygon) {
      bytes += POLYGON_BYTES + (long) CORNER_BYTES * polygon.size();
    }
    for (Feature feature : answer.features()) {
      bytes += FEATURE_BYTES + 2L * feature.id().length();
      for (Map.Entry<String, Value> property : feature.properties().entrySet()) {
        int chars = property.getKey().length() + property.getValue().toString().length();
        bytes += PROPERTY_BYTES + 2L * chars;
      }
    }
    return bytes;
  }
}
