package io.scopecast.core.internal;

import java.util.List;
import java.util.function.Function;

/**
 * For the few short lists of each query, where setting up a stream would cost more than the work.
 */
public final class Lists {
  private Lists() {}

  /** An unmodifiable list of what the function makes of each item. */
  @SuppressWarnings("unchecked") // The array holds only results, and does not escape.
  public static <T, R> List<R> mapped(List<T> items, Function<? super T, ? extends R> function) {
    Object[] results = new Object[items.size()];
    int index = 0;
    for (T item : items) {
      results[index++] = function.apply(item);
    }
    return (List<R>) List.of(results);
  }
}
