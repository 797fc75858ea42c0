package io.scopecast.client;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.index.Bounds;
import io.scopecast.core.index.BoxTree;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.ScopedAnswer;
import io.scopecast.core.scope.CellScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.List;

/** One cached answer. */
final class CacheEntry implements BoxTree.Item {
  // Sizes on a 64-bit JVM with compressed references, rounded up.
  private static final int ENTRY_BYTES = 360;
  private static final int POLYGON_BYTES = 200;
  private static final int CORNER_BYTES = 16;
  private static final int CELL_SCOPE_BYTES = 64;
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
    this.bounds = Bounds.of(answer.cells() == null ? answer.scope().bounds(space) : space.extent());
  }

  @Override
  public Bounds bounds() {
    return bounds;
  }

  boolean holds(Whereabouts where) {
    if (answer.scope().contains(where.position())) {
      return true;
    }
    KnownCells.Known cell = answer.cells() == null ? null : where.cell();
    return cell != null && requireNonNull(answer.cells()).holdsIn(cell.location());
  }

  /** The scope to report where this entry holds. */
  Scope scopeAt(Whereabouts where) {
    KnownCells.Known cell =
        answer.cells() == null || answer.scope().contains(where.position()) ? null : where.cell();
    return cell == null ? answer.scope() : cell.cell().boundary();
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
    if (answer.cells() != null) {
      bytes +=
          CELL_SCOPE_BYTES
              + (answer.cells() instanceof CellScope.Bits bits ? 8L * bits.cells().runs() : 0);
    }
    for (Feature feature : answer.features()) {
      bytes +=
          FEATURE_BYTES
              + (long) PROPERTY_BYTES * feature.properties().size()
              + 2L * feature.textLength();
    }
    return bytes;
  }
}
