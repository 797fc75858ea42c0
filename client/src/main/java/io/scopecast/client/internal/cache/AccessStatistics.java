package io.scopecast.client.internal.cache;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How often things are asked for, as in Zheng, Xu and Lee (2002), section 5.2: a rate that ages
 * exponentially, in a table of bounded size from which the least frequently used record goes.
 */
final class AccessStatistics {
  /** The paper's α: the weight of the latest access. */
  private static final double ALPHA = 0.25;

  /** Two accesses at one instant would give an infinite rate. */
  private static final double MIN_GAP_SECONDS = 1e-3;

  /** All counts are halved after this many accesses a record, so that old habits fade. */
  private static final int ACCESSES_PER_HALVING = 256;

  /** The record for one query or answer. */
  static final class Accesses {
    double rate;
    double count;
    long lastAt;

    /** False once it has left the table. */
    boolean kept = true;
  }

  private final long capacity;
  private final long startedAt;
  private final Map<Object, Accesses> table = new LinkedHashMap<>();
  private long sinceHalving;

  AccessStatistics(long capacity, long now) {
    this.capacity = capacity;
    this.startedAt = now;
  }

  int size() {
    return table.size();
  }

  @Nullable Accesses of(Object key) {
    return table.get(key);
  }

  /** The record for a key, which is made if need be; or null if the table has no room at all. */
  @Nullable Accesses admit(Object key) {
    Accesses accesses = table.get(key);
    if (accesses == null && capacity > 0) {
      if (table.size() >= capacity) {
        Object rarest =
            Collections.min(table.entrySet(), Comparator.comparingDouble(e -> e.getValue().count))
                .getKey();
        requireNonNull(table.remove(rarest)).kept = false;
      }
      accesses = new Accesses();
      accesses.lastAt = startedAt;
      table.put(key, accesses);
    }
    return accesses;
  }

  void record(Accesses accesses, long now) {
    accesses.rate =
        ALPHA / Math.max(MIN_GAP_SECONDS, (now - accesses.lastAt) / 1e9)
            + (1 - ALPHA) * accesses.rate;
    accesses.lastAt = now;
    accesses.count++;
    if (++sinceHalving > (long) ACCESSES_PER_HALVING * table.size()) {
      sinceHalving = 0;
      table.values().forEach(each -> each.count /= 2);
    }
  }
}
