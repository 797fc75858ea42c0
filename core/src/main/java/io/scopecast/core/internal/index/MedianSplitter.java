package io.scopecast.core.internal.index;

import java.util.List;

/** Orders items for a k-d tree by quickselect, on flat arrays so that a large build stays fast. */
final class MedianSplitter {
  private final double[][] centers;
  private final int[] indexes;

  MedianSplitter(List<? extends BoxTree.Item> items) {
    centers = new double[3][items.size()];
    indexes = new int[items.size()];
    for (int i = 0; i < indexes.length; i++) {
      indexes[i] = i;
      Bounds bounds = items.get(i).bounds();
      for (int axis = 0; axis < 3; axis++) {
        centers[axis][i] = bounds.center(axis);
      }
    }
  }

  /** The index of the item that now stands at {@code place}. */
  int indexAt(int place) {
    return indexes[place];
  }

  int widestAxis(int from, int to) {
    int widest = 0;
    double widestSpread = -1;
    for (int axis = 0; axis < 3; axis++) {
      double[] values = centers[axis];
      double min = values[from];
      double max = min;
      for (int i = from; i < to; i++) {
        min = values[i] < min ? values[i] : min;
        max = values[i] > max ? values[i] : max;
      }
      if (max - min > widestSpread) {
        widestSpread = max - min;
        widest = axis;
      }
    }
    return widest;
  }

  /** Puts the smaller centres before {@code middle}, and returns the one that stands there. */
  double partition(int axis, int from, int middle, int to) {
    double[] values = centers[axis];
    int low = from;
    int high = to - 1;
    while (low < high) {
      double pivot = values[(low + high) >>> 1];
      int left = low;
      int right = high;
      while (left <= right) {
        if (values[left] < pivot) {
          left++;
        } else if (values[right] > pivot) {
          right--;
        } else {
          swap(left++, right--);
        }
      }
      low = right < middle ? left : low;
      high = middle < left ? right : high;
    }
    return values[middle];
  }

  private void swap(int a, int b) {
    int index = indexes[a];
    indexes[a] = indexes[b];
    indexes[b] = index;
    for (double[] values : centers) {
      double value = values[a];
      values[a] = values[b];
      values[b] = value;
    }
  }
}
