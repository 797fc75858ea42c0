package io.scopecast.core.internal.report;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.stream.LongStream;

/**
 * Squares of a quadtree over a space's extent, each coded as one number: 1 is the whole extent, and
 * the children of {@code t} are {@code 4t} to {@code 4t + 3}, where 1 adds east and 2 adds north.
 */
public final class Tile {
  public static final long ROOT = 1;

  /** On the Earth, 2.4 m by 1.2 m at most; the code takes seven bytes as a varint. */
  public static final int MAX_LEVEL = 24;

  private static final int FOCUS_LEVEL = 12;

  private Tile() {}

  public static int level(long tile) {
    return (63 - Long.numberOfLeadingZeros(tile)) / 2;
  }

  public static boolean isValid(long tile) {
    return tile > 0 && Long.numberOfLeadingZeros(tile) % 2 == 1 && level(tile) <= MAX_LEVEL;
  }

  /** The tile at {@code level} that holds this one, or the tile itself if it is no finer. */
  public static long ancestor(long tile, int level) {
    return tile >>> (2 * Math.max(0, level(tile) - Math.max(0, level)));
  }

  /** Whether {@code inner} is that tile, or lies within it. */
  public static boolean holds(long outer, long inner) {
    return ancestor(inner, level(outer)) == outer;
  }

  /** The finest tile that holds both. */
  public static long commonAncestor(long a, long b) {
    long first = ancestor(a, level(b));
    long differing = first ^ ancestor(b, level(a));
    return first >>> ((65 - Long.numberOfLeadingZeros(differing)) & ~1);
  }

  /** Which child of {@code outer}, from 0 to 3, holds a finer tile within it. */
  public static int quarter(long outer, long inner) {
    return (int) (ancestor(inner, level(outer) + 1) & 3);
  }

  /** The tile, some 10 km wide on the Earth, around which a report for a position is most exact. */
  public static long focus(Space space, Position position) {
    return ancestor(around(space, Box.at(position)).findFirst().orElseThrow(), FOCUS_LEVEL);
  }

  /** At most nine tiles that together hold a box that does not wrap. */
  static LongStream around(Space space, Box box) {
    Box extent = space.extent();
    double share = Math.max(box.width() / extent.width(), box.height() / extent.height());
    int level = Math.min(MAX_LEVEL, -Math.getExponent(share));
    long south = index(box.south() - extent.south(), extent.height(), level);
    long north = index(box.north() - extent.south(), extent.height(), level);
    return LongStream.rangeClosed(
            index(box.west() - extent.west(), extent.width(), level),
            index(box.east() - extent.west(), extent.width(), level))
        .flatMap(column -> LongStream.rangeClosed(south, north).map(row -> of(level, column, row)));
  }

  /** Whether some position of a box that does not wrap counts as lying in the tile. */
  static boolean meets(Space space, long tile, Box box) {
    Box extent = space.extent();
    int level = level(tile);
    return column(tile) >= index(box.west() - extent.west(), extent.width(), level)
        && column(tile) <= index(box.east() - extent.west(), extent.width(), level)
        && row(tile) >= index(box.south() - extent.south(), extent.height(), level)
        && row(tile) <= index(box.north() - extent.south(), extent.height(), level);
  }

  /** The tile's box, widened by more than the rounding that chose the tile. */
  public static Box box(Space space, long tile) {
    Box extent = space.extent();
    double width = Math.scalb(extent.width(), -level(tile));
    double height = Math.scalb(extent.height(), -level(tile));
    double west = extent.west() + column(tile) * width;
    double south = extent.south() + row(tile) * height;
    double pad = 1e-14 * (extent.width() + extent.height());
    return new Box(west - pad, south - pad, west + width + pad, south + height + pad);
  }

  /** The larger gap between two tiles along an axis, as a share of the extent. */
  public static double gap(long a, long b) {
    double reach = (Math.scalb(1.0, -level(a)) + Math.scalb(1.0, -level(b))) / 2;
    double across = Math.abs(center(column(a), a) - center(column(b), b));
    double along = Math.abs(center(row(a), a) - center(row(b), b));
    return Math.max(0, Math.max(Math.min(across, 1 - across), along) - reach);
  }

  private static double center(int index, long tile) {
    return Math.scalb(index + 0.5, -level(tile));
  }

  private static long index(double offset, double length, int level) {
    return Math.max(0, Math.min((1L << level) - 1, (long) Math.scalb(offset / length, level)));
  }

  private static long of(int level, long column, long row) {
    long tile = ROOT;
    for (int bit = level - 1; bit >= 0; bit--) {
      tile = tile << 2 | (row >> bit & 1) << 1 | (column >> bit & 1);
    }
    return tile;
  }

  private static int column(long tile) {
    return everyOtherBit(tile, level(tile));
  }

  private static int row(long tile) {
    return everyOtherBit(tile >> 1, level(tile));
  }

  private static int everyOtherBit(long bits, int count) {
    // A client does this for every tile of every report, so it closes the gaps in five steps.
    long packed = bits & 0x5555555555555555L & ((1L << (2 * count)) - 1);
    packed = (packed | packed >> 1) & 0x3333333333333333L;
    packed = (packed | packed >> 2) & 0x0F0F0F0F0F0F0F0FL;
    packed = (packed | packed >> 4) & 0x00FF00FF00FF00FFL;
    packed = (packed | packed >> 8) & 0x0000FFFF0000FFFFL;
    return (int) (packed | packed >> 16);
  }
}
