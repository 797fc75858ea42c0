package io.scopecast.core.internal.report;

import io.scopecast.core.internal.Varint;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of {@link Tile}s, none inside another, that holds every place of some change.
 */
public final class Cover {
  public static final Cover EVERYWHERE = new Cover(new long[] {Tile.ROOT});

  private static final int LEVEL_BITS = 5;

  /** Sorted, which puts coarser tiles first. */
  private final long[] tiles;

  private Cover(long[] tiles) {
    this.tiles = tiles;
  }

  /** A cover of these tiles, which may repeat or hold one another. */
  public static Cover of(LongStream tiles) {
    long[] keys = tiles.map(Cover::depthFirstKey).toArray();
    Arrays.sort(keys);
    int kept = 0;
    for (long key : keys) {
      long tile = key >>> (LEVEL_BITS + 2 * (Tile.MAX_LEVEL - (key & ((1 << LEVEL_BITS) - 1))));
      if (kept == 0 || !Tile.holds(keys[kept - 1], tile)) {
        keys[kept++] = tile;
      }
    }
    Arrays.sort(keys, 0, kept);
    return new Cover(Arrays.copyOf(keys, kept));
  }

  /** In the order of these keys, a tile comes right before all those within it. */
  private static long depthFirstKey(long tile) {
    if (!Tile.isValid(tile)) {
      throw new IllegalArgumentException(tile + " is not a tile");
    }
    int level = Tile.level(tile);
    return (tile << (2 * (Tile.MAX_LEVEL - level) + LEVEL_BITS)) | level;
  }

  /**
   * The finest cover of the boxes, which must not wrap, that has at most {@code maxTiles} tiles.
   */
  public static Cover of(Space space, List<Box> boxes, int maxTiles) {
    Cover cover = of(boxes.stream().flatMapToLong(box -> Tile.around(space, box)));
    for (int level = Tile.MAX_LEVEL - 1; cover.size() > maxTiles; level--) {
      int coarser = level;
      cover = cover.map(tile -> Tile.ancestor(tile, coarser));
    }
    return cover;
  }

  public LongStream tiles() {
    return Arrays.stream(tiles);
  }

  /** The tiles as boxes. */
  public List<Box> boxes(Space space) {
    List<Box> boxes = new ArrayList<>(tiles.length);
    for (long tile : tiles) {
      boxes.add(Tile.box(space, tile));
    }
    return boxes;
  }

  public int size() {
    return tiles.length;
  }

  /** Whether the tile, or one that holds it, is part of this cover. */
  public boolean holds(long tile) {
    for (int i = 0; i < tiles.length && tiles[i] <= tile; i++) {
      if (Tile.holds(tiles[i], tile)) {
        return true;
      }
    }
    return false;
  }

  /** Whether some tile of this cover lies within that one. */
  public boolean reachesInto(long tile) {
    for (long own : tiles) {
      if (Tile.holds(tile, own)) {
        return true;
      }
    }
    return false;
  }

  /** Whether every change in the box lies in these tiles. */
  public boolean holds(Space space, Box box) {
    return box.unwrapped().stream().allMatch(side -> holdsPart(space, side, Tile.ROOT));
  }

  private boolean holdsPart(Space space, Box box, long tile) {
    if (!Tile.meets(space, tile, box) || holds(tile)) {
      return true;
    }
    boolean held = reachesInto(tile);
    for (int quarter = 0; held && quarter < 4; quarter++) {
      held = holdsPart(space, box, 4 * tile + quarter);
    }
    return held;
  }

  /** The cover with each tile replaced. */
  public Cover map(LongUnaryOperator replacement) {
    return of(tiles().map(replacement));
  }

  /** The size of the tiles as varints. */
  public int bytes() {
    int bytes = 0;
    for (long tile : tiles) {
      bytes += Varint.bytes(tile);
    }
    return bytes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Cover cover && Arrays.equals(tiles, cover.tiles);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(tiles);
  }

  @Override
  public String toString() {
    return Arrays.toString(tiles);
  }
}
