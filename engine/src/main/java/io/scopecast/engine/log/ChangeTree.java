package io.scopecast.engine.log;

import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Tile;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * When each place of one layer last changed: an immutable quadtree of {@link Tile}s that leaves out
 * the levels at which it does not branch. Finding what changed since a revision takes time for the
 * places that are found, however many commits that spans.
 */
public final class ChangeTree {
  private static final @Nullable ChangeTree[] NO_CHILDREN = new ChangeTree[4];

  public static final ChangeTree EMPTY = new ChangeTree(Tile.ROOT, 0, NO_CHILDREN);

  private final long tile;
  private final long changedAt;
  private final @Nullable ChangeTree[] children;
  private final long latest;
  private final int size;

  private ChangeTree(long tile, long changedAt, @Nullable ChangeTree[] children) {
    this.tile = tile;
    this.changedAt = changedAt;
    this.children = children;
    long last = changedAt;
    int places = changedAt > 0 ? 1 : 0;
    for (ChangeTree child : children) {
      if (child != null) {
        last = Math.max(last, child.latest);
        places += child.size;
      }
    }
    this.latest = last;
    this.size = places;
  }

  /** The tile that holds all of this tree. */
  public long tile() {
    return tile;
  }

  /** The last revision that named that very tile; zero if none did. */
  public long changedAt() {
    return changedAt;
  }

  /** The last revision that named any place in this tree. */
  public long latest() {
    return latest;
  }

  /** The number of places. */
  public int size() {
    return size;
  }

  /** The part of this tree in a quarter of its tile, if that has changed after {@code since}. */
  public @Nullable ChangeTree child(int quarter, long since) {
    ChangeTree child = children[quarter];
    return child != null && child.latest > since ? child : null;
  }

  /** This tree with a change that is no older than any in it. */
  public ChangeTree with(Cover cover, long revision) {
    ChangeTree tree = this;
    for (long changed : cover.tiles().toArray()) {
      tree = tree.with(new ChangeTree(changed, revision, NO_CHILDREN));
    }
    return tree;
  }

  private ChangeTree with(ChangeTree leaf) {
    if (Tile.holds(leaf.tile, tile)) {
      return leaf;
    }
    if (!Tile.holds(tile, leaf.tile)) {
      long fork = Tile.commonAncestor(tile, leaf.tile);
      return new ChangeTree(fork, 0, NO_CHILDREN).withChild(this).withChild(leaf);
    }
    ChangeTree child = children[Tile.quarter(tile, leaf.tile)];
    return withChild(child == null ? leaf : child.with(leaf));
  }

  private ChangeTree withChild(ChangeTree child) {
    @Nullable ChangeTree[] next = children.clone();
    next[Tile.quarter(tile, child.tile)] = child;
    return new ChangeTree(tile, changedAt, next);
  }

  /**
   * A tree with the places that meet a region and changed after {@code since}. It may also have
   * older ones.
   */
  public ChangeTree within(Cover region, long since) {
    if (latest <= since) {
      return EMPTY;
    }
    if (region.holds(tile)) {
      return this;
    }
    return region.reachesInto(tile) ? pruned(since, child -> child.within(region, since)) : EMPTY;
  }

  /** This tree without the places that last changed at or before {@code since}. */
  public ChangeTree after(long since) {
    return latest <= since ? EMPTY : pruned(since, child -> child.after(since));
  }

  /** The number of places that changed after {@code since}, or {@code limit} if that is less. */
  public int count(long since, int limit) {
    int count = changedAt > since ? 1 : 0;
    for (int quarter = 0; quarter < 4 && count < limit; quarter++) {
      ChangeTree child = child(quarter, since);
      count += child == null ? 0 : child.count(since, limit - count);
    }
    return Math.min(count, limit);
  }

  /** Whether a place that meets the box has changed after {@code since}. */
  public boolean meets(Space space, Box box, long since) {
    if (latest <= since || !box.intersects(Tile.box(space, tile))) {
      return false;
    }
    for (ChangeTree child : children) {
      if (child != null && child.meets(space, box, since)) {
        return true;
      }
    }
    return changedAt > since;
  }

  /** Whether a place that meets the region has changed after {@code since}. */
  public boolean meets(Cover region, long since) {
    if (latest <= since) {
      return false;
    }
    if (region.holds(tile)) {
      return true;
    }
    if (!region.reachesInto(tile)) {
      return false;
    }
    for (ChangeTree child : children) {
      if (child != null && child.meets(region, since)) {
        return true;
      }
    }
    return changedAt > since;
  }

  /** The last revision that named a place that meets the tile; zero if none did. */
  public long latestIn(long region) {
    if (Tile.holds(region, tile)) {
      return latest;
    }
    if (!Tile.holds(tile, region)) {
      return 0;
    }
    ChangeTree child = children[Tile.quarter(tile, region)];
    return Math.max(changedAt, child == null ? 0 : child.latestIn(region));
  }

  private ChangeTree pruned(long since, UnaryOperator<ChangeTree> prune) {
    @Nullable ChangeTree[] kept = new ChangeTree[4];
    ChangeTree last = EMPTY;
    int count = 0;
    for (int quarter = 0; quarter < 4; quarter++) {
      ChangeTree child = child(quarter, since);
      ChangeTree rest = child == null ? EMPTY : prune.apply(child);
      if (rest.size > 0) {
        kept[quarter] = rest;
        last = rest;
        count++;
      }
    }
    if (changedAt > since) {
      return new ChangeTree(tile, changedAt, count == 0 ? NO_CHILDREN : kept);
    }
    return count <= 1 ? last : new ChangeTree(tile, 0, kept);
  }
}
