package io.scopecast.core.report;

import io.scopecast.core.log.Tile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Divides the whole extent into tiles that are fine around a focus tile and coarse far from it. A
 * tile is split if it is coarser than the focus, and closer to it than half its own width. The
 * tiles are numbered depth first.
 */
final class Partition {
  private final long focus;
  private final List<Long> tiles = new ArrayList<>();

  /** For each tile on the way down: the number of its first part, and the number after its last. */
  private final Map<Long, int[]> spans = new HashMap<>();

  Partition(long focus) {
    this.focus = focus;
    descend(Tile.ROOT);
  }

  long focus() {
    return focus;
  }

  int size() {
    return tiles.size();
  }

  long tile(int index) {
    return tiles.get(index);
  }

  Partition coarser() {
    return new Partition(Tile.ancestor(focus, Tile.level(focus) - 1));
  }

  /** Visits the part that holds {@code tile}, or all the parts within it. */
  void forEachMeeting(long tile, IntConsumer visitor) {
    int[] span = null;
    for (int level = Math.min(Tile.level(tile), Tile.level(focus)); span == null; level--) {
      span = spans.get(Tile.ancestor(tile, level));
    }
    for (int index = span[0]; index < span[1]; index++) {
      visitor.accept(index);
    }
  }

  private void descend(long tile) {
    int first = tiles.size();
    int level = Tile.level(tile);
    if (level < Tile.level(focus) && Tile.gap(tile, focus) < Math.scalb(0.5, -level)) {
      for (int child = 0; child < 4; child++) {
        descend(4 * tile + child);
      }
    } else {
      tiles.add(tile);
    }
    spans.put(tile, new int[] {first, tiles.size()});
  }
}
