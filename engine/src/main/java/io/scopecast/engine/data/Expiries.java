package io.scopecast.engine.data;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The features that have a lifetime, in the order in which they are due. For the writer's thread,
 * but for {@link #next}.
 */
final class Expiries {
  private record Entry(long millis, String layer, String id) {}

  private final NavigableSet<Entry> entries =
      new TreeSet<>(
          Comparator.comparingLong(Entry::millis)
              .thenComparing(Entry::layer)
              .thenComparing(Entry::id));
  private volatile long next = Features.NO_EXPIRY;

  /** When the first is due. Any thread may ask. */
  long next() {
    return next;
  }

  void replace(String layer, @Nullable Feature before, @Nullable Feature after) {
    Entry old = entryOf(layer, before);
    Entry fresh = entryOf(layer, after);
    if (old != null) {
      entries.remove(old);
    }
    if (fresh != null) {
      entries.add(fresh);
    }
    if (old != null || fresh != null) {
      publish();
    }
  }

  void drop(String layer) {
    entries.removeIf(entry -> entry.layer().equals(layer));
    publish();
  }

  /** The deletion of some that are due, all in one layer; or null if none is. */
  Edit.@Nullable Batch due(long nowMillis, int limit) {
    if (next > nowMillis) {
      return null;
    }
    String layer = entries.first().layer();
    return new Edit.Batch(
        layer,
        List.of(),
        entries.stream()
            .takeWhile(entry -> entry.millis() <= nowMillis)
            .filter(entry -> entry.layer().equals(layer))
            .limit(limit)
            .map(Entry::id)
            .toList());
  }

  private void publish() {
    next = entries.isEmpty() ? Features.NO_EXPIRY : entries.first().millis();
  }

  private static @Nullable Entry entryOf(String layer, @Nullable Feature feature) {
    long millis = feature == null ? Features.NO_EXPIRY : Features.expiryOf(feature);
    return (feature == null || millis == Features.NO_EXPIRY)
        ? null
        : new Entry(millis, layer, feature.id());
  }
}
