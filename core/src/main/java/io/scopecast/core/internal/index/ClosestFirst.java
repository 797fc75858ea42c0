package io.scopecast.core.internal.index;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;

/**
 * Goes through a few things in the order of a bound on their distances. The first mostly rules out
 * the others.
 */
public final class ClosestFirst {
  private ClosestFirst() {}

  /** Visits the numbers below {@code count} for as long as their bounds are within the limit. */
  public static void visit(
      int count, IntToDoubleFunction leastDistance, DoubleSupplier limit, IntConsumer visitor) {
    if (count == 1) {
      visitor.accept(0);
      return;
    }
    double[] bounds = new double[count];
    Arrays.setAll(bounds, leastDistance);
    for (int visited = 0; visited < count; visited++) {
      int closest = 0;
      for (int i = 1; i < count; i++) {
        closest = bounds[i] < bounds[closest] ? i : closest;
      }
      if (bounds[closest] > limit.getAsDouble()) {
        return;
      }
      bounds[closest] = Double.POSITIVE_INFINITY;
      visitor.accept(closest);
    }
  }
}
