package io.scopecast.sources.postgres;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The chosen columns of one row, as PostgreSQL writes them.
 *
 * @param unchanged the places of the large values that an update has left alone, and which the log
 *     therefore lacks
 */
record SourceRow(List<@Nullable String> values, BitSet unchanged) {
  /** About what a row and each value take on the heap, beside their text. */
  private static final int OVERHEAD_BYTES = 64;

  /** This row, with what it lacks taken from an earlier state of it. */
  SourceRow filledFrom(SourceRow before) {
    List<@Nullable String> filled = new ArrayList<>(values);
    unchanged.stream().forEach(i -> filled.set(i, before.values().get(i)));
    BitSet lacking = (BitSet) unchanged.clone();
    lacking.and(before.unchanged());
    return new SourceRow(filled, lacking);
  }

  long heapBytes() {
    return OVERHEAD_BYTES
        + values.stream()
            .mapToLong(text -> OVERHEAD_BYTES + (text == null ? 0L : text.length()))
            .sum();
  }
}
