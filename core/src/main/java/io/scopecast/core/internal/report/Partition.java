package io.scopecast.core.internal.report;

import java.util.ArrayList;
import java.util.List;

/**
 * Divides the whole extent into tiles that are fine around a focus tile and coarse far from it. A
 * tile is split if it is coarser than the focus, and closer to it than half its own width. The
 * tiles are numbered depth first.
 */
public final class Partition {
  private final long focus;
  private final List<Long> tiles = new ArrayList<>();

  public Partition(long focus) {
    this.focus = focus;
    descend(Tile.ROOT);
  }

  public long focus() {
    return focus;
  }

  public int size() {
    return tiles.size();
  }

  public long tile(int index) {
    return tiles.get(index);
  }

  public Partition coarser() {
    return new Partition(Tile.ancestor(focus, Tile.level(focus) - 1));
  }

  private void descend(long tile) {
    int level = Tile.level(tile);
    if (level < Tile.level(focus) && Tile.gap(tile, focus) < Math.scalb(0.5, -level)) {
      for (int child = 0; child < 4; child++) {
        descend(4 * tile + child);
      }
    } else {
      tiles.add(tile);
    }
  }
}
