package io.scopecast.engine.data;

import static java.util.Objects.requireNonNullElseGet;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Decimals;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Which properties the features of a layer have at one revision. Immutable.
 *
 * <p>It counts a bounded number of names. Each name is counted for all its features or for none, so
 * that what the census does say is exact.
 */
final class Census {
  static final int MAX_NAMES = 1_024;
  static final Census EMPTY = new Census(Map.of(), 0, List.of());

  /** How many features have a property, and how many of them hold text that is no number. */
  private record Count(int features, int texts) {}

  private final Map<String, Count> counts;

  /** The number of values whose names found no room. */
  private final long uncounted;

  private final List<String> sortedNames;

  private Census(Map<String, Count> counts, long uncounted, List<String> sortedNames) {
    this.counts = counts;
    this.uncounted = uncounted;
    this.sortedNames = sortedNames;
  }

  /** True only if it is certain that no feature has the property. */
  boolean lacks(String name) {
    return uncounted == 0 && !counts.containsKey(name);
  }

  /** True only if some feature holds text in the property that is no number. */
  boolean hasOtherTextThanNumbers(String name) {
    Count count = counts.get(name);
    return count != null && count.texts() > 0;
  }

  /** The counted names, in the order of text. */
  List<String> names() {
    return sortedNames;
  }

  /** The census without {@code removed}, which must be in this one, and with {@code added}. */
  Census edited(List<Feature> removed, List<Feature> added) {
    Recount recount = new Recount();
    removed.forEach(feature -> feature.properties().forEach(recount::remove));
    recount.freeUnusedNames();
    added.forEach(feature -> feature.properties().forEach(recount::add));
    return recount.result();
  }

  /** What an edit changes in one count. */
  private static final class Difference {
    int features;
    int texts;

    void note(Value value, int sign) {
      features += sign;
      texts += value instanceof Value.Text text && !Decimals.isNumber(text.value()) ? sign : 0;
    }
  }

  /** Gathers differences, so that the usual edit, which changes no count, copies nothing. */
  private final class Recount {
    private final Map<String, Difference> differences = new HashMap<>();

    /** Names that no feature has once the removals are done. */
    private final Map<String, Difference> freed = new HashMap<>();

    private long leftOut = uncounted;
    private int room = MAX_NAMES - counts.size();

    void remove(String name, Value value) {
      if (counts.containsKey(name)) {
        differences.computeIfAbsent(name, key -> new Difference()).note(value, -1);
      } else {
        leftOut--;
      }
    }

    void freeUnusedNames() {
      differences.forEach(
          (name, difference) -> {
            if (countAfter(name, difference).features() == 0) {
              freed.put(name, difference);
            }
          });
      differences.keySet().removeAll(freed.keySet());
      room += freed.size();
    }

    void add(String name, Value value) {
      Difference difference = differences.get(name);
      if (difference == null) {
        boolean isNew = !counts.containsKey(name) || freed.containsKey(name);
        // While any value is left out, a name that seems new may be that value's.
        if (isNew && (room == 0 || leftOut > 0)) {
          leftOut++;
          return;
        }
        room -= isNew ? 1 : 0;
        difference = requireNonNullElseGet(freed.remove(name), Difference::new);
        differences.put(name, difference);
      }
      difference.note(value, 1);
    }

    Census result() {
      differences.values().removeIf(each -> each.features == 0 && each.texts == 0);
      if (differences.isEmpty() && freed.isEmpty()) {
        return new Census(counts, leftOut, sortedNames);
      }
      Map<String, Count> next = new HashMap<>(counts);
      next.keySet().removeAll(freed.keySet());
      differences.forEach((name, difference) -> next.put(name, countAfter(name, difference)));
      boolean hasSameNames = freed.isEmpty() && next.size() == counts.size();
      return new Census(
          next, leftOut, hasSameNames ? sortedNames : next.keySet().stream().sorted().toList());
    }

    private Count countAfter(String name, Difference difference) {
      Count before = counts.getOrDefault(name, new Count(0, 0));
      return new Count(before.features() + difference.features, before.texts() + difference.texts);
    }
  }
}
