package io.scopecast.core.internal.index;

import io.scopecast.core.space.Vector;
import java.util.Arrays;
import java.util.List;

/**
 * A node of a {@link BoxTree}. Its bounds are fields and its items' an array, since a search reads
 * little else.
 */
abstract sealed class Node<T extends BoxTree.Item> implements BoxTree.Part {
  final int size;
  private final double minX;
  private final double minY;
  private final double minZ;
  private final double maxX;
  private final double maxY;
  private final double maxZ;

  private Node(Bounds bounds, int size) {
    this.size = size;
    this.minX = bounds.minX();
    this.minY = bounds.minY();
    this.minZ = bounds.minZ();
    this.maxX = bounds.maxX();
    this.maxY = bounds.maxY();
    this.maxZ = bounds.maxZ();
  }

  final Bounds bounds() {
    return new Bounds(minX, minY, minZ, maxX, maxY, maxZ);
  }

  final boolean meets(Bounds other) {
    return other.meets(minX, minY, minZ, maxX, maxY, maxZ);
  }

  @Override
  public final double squaredDistance(Vector from) {
    return squaredGap(from.x(), minX, maxX)
        + squaredGap(from.y(), minY, maxY)
        + squaredGap(from.z(), minZ, maxZ);
  }

  /** Without a branch, since no processor could predict it. */
  private static double squaredGap(double value, double min, double max) {
    double below = min - value;
    double above = value - max;
    double gap = ((below + Math.abs(below)) + (above + Math.abs(above))) / 2;
    return gap * gap;
  }

  static final class Branch<T extends BoxTree.Item> extends Node<T> {
    final int axis;
    final double split;

    /**
     * Along the axis, where the low side ends and the high side begins. With these, a search need
     * not fetch a side to rule it out.
     */
    final double lowEnd;

    final double highStart;
    final Node<T> low;
    final Node<T> high;

    Branch(int axis, double split, Node<T> low, Node<T> high) {
      super(low.bounds().union(high.bounds()), low.size + high.size);
      this.axis = axis;
      this.split = split;
      this.lowEnd = low.bounds().max(axis);
      this.highStart = high.bounds().min(axis);
      this.low = low;
      this.high = high;
    }
  }

  static final class Leaf<T extends BoxTree.Item> extends Node<T> {
    final List<T> items;

    /** For each item its lowest corner; and its highest, unless all the items are points. */
    private final double[] corners;

    /** From an item's lowest corner to its highest, in that array. */
    private final int toHighest;

    Leaf(List<T> items) {
      this(items, boundsOf(items));
    }

    private Leaf(List<T> items, Bounds[] each) {
      super(union(each), items.size());
      this.items = items;
      this.toHighest = arePoints(each) ? 0 : 3;
      this.corners = new double[size * (3 + toHighest)];
      for (int i = 0, at = 0; i < size; i++, at += 3 + toHighest) {
        corners[at] = each[i].minX();
        corners[at + 1] = each[i].minY();
        corners[at + 2] = each[i].minZ();
        corners[at + toHighest] = each[i].maxX();
        corners[at + toHighest + 1] = each[i].maxY();
        corners[at + toHighest + 2] = each[i].maxZ();
      }
    }

    boolean itemMeets(int item, Bounds other) {
      int low = item * (3 + toHighest);
      int high = low + toHighest;
      return other.meets(
          corners[low],
          corners[low + 1],
          corners[low + 2],
          corners[high],
          corners[high + 1],
          corners[high + 2]);
    }

    /**
     * The closest goes first. It mostly rules out the others, which then are never fetched from
     * memory.
     */
    void search(Vector from, BoxTree.Search<T> search) {
      int closest = 0;
      double least = Double.POSITIVE_INFINITY;
      double second = least;
      for (int i = 0; i < size; i++) {
        double squaredDistance = squaredDistanceOfItem(i, from);
        if (squaredDistance < least) {
          second = least;
          least = squaredDistance;
          closest = i;
        } else if (squaredDistance < second) {
          second = squaredDistance;
        }
      }
      if (least <= search.squaredLimit()) {
        search.visit(items.get(closest), least);
      }
      for (int i = 0; i < size && second <= search.squaredLimit(); i++) {
        double squaredDistance = squaredDistanceOfItem(i, from);
        if (i != closest && squaredDistance <= search.squaredLimit()) {
          search.visit(items.get(i), squaredDistance);
        }
      }
    }

    private double squaredDistanceOfItem(int item, Vector from) {
      int low = item * (3 + toHighest);
      int high = low + toHighest;
      return squaredGap(from.x(), corners[low], corners[high])
          + squaredGap(from.y(), corners[low + 1], corners[high + 1])
          + squaredGap(from.z(), corners[low + 2], corners[high + 2]);
    }

    private static Bounds[] boundsOf(List<? extends BoxTree.Item> items) {
      Bounds[] each = new Bounds[items.size()];
      Arrays.setAll(each, i -> items.get(i).bounds());
      return each;
    }

    private static Bounds union(Bounds[] each) {
      Bounds all = each[0];
      for (Bounds bounds : each) {
        all = all.union(bounds);
      }
      return all;
    }

    private static boolean arePoints(Bounds[] each) {
      for (Bounds bounds : each) {
        if (bounds.minX() != bounds.maxX()
            || bounds.minY() != bounds.maxY()
            || bounds.minZ() != bounds.maxZ()) {
          return false;
        }
      }
      return true;
    }
  }
}
