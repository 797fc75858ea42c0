package io.scopecast.core.log;

import io.scopecast.core.Varint;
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

  /** Sorted, which puts coarser tiles first. */
  private final long[] tiles;

  private Cover(long[] tiles) {
    this.tiles = tiles;
  }

  /** A cover of these tiles, which may repeat or hold one another. */
  public static Cover of(LongStream tiles) {
    long[] sorted = tiles.toArray();
    Arrays.sort(sorted);
    int kept = 0;
    int levelsKept = 0;
    for (long tile : sorted) {
      if (!Tile.isValid(tile)) {
        throw new IllegalArgumentException(tile + " is not a tile");
      }
      // Only a coarser tile can hold it, and a repeat comes right after its twin.
      int coarser = levelsKept & ((1 << Tile.level(tile)) - 1);
      if ((kept == 0 || sorted[kept - 1] != tile) && !holds(sorted, kept, coarser, tile)) {
        sorted[kept++] = tile;
        levelsKept |= 1 << Tile.level(tile);
      }
    }
    return new Cover(Arrays.copyOf(sorted, kept));
  }

  /** The finest cover of the boxes that has at most {@code maxTiles} tiles. */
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
    return holds(tiles, tiles.length, -1, tile);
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

  private static boolean holds(long[] sorted, int length, int levelMask, long tile) {
    for (int level = 0; levelMask != 0 && level <= Tile.level(tile); level++) {
      if ((levelMask >> level & 1) != 0
          && Arrays.binarySearch(sorted, 0, length, Tile.ancestor(tile, level)) >= 0) {
        return true;
      }
    }
    return false;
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
