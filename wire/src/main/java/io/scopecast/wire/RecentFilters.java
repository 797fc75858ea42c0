package io.scopecast.wire;

import io.scopecast.core.query.Filter;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** Most requests repeat one of a few short filters, and parsing one takes as long as a search. */
final class RecentFilters {
  private static final int MAX_CHARS = 200;

  private record Parsed(String text, Filter filter) {}

  /** Each slot holds whatever hashed to it last. */
  private static final AtomicReferenceArray<Parsed> SLOTS = new AtomicReferenceArray<>(256);

  private RecentFilters() {}

  /** As {@link Filter#parse(String)}. */
  static Filter parse(String text) {
    int slot = text.hashCode() & (SLOTS.length() - 1);
    Parsed recent = SLOTS.get(slot);
    if (recent != null && recent.text().equals(text)) {
      return recent.filter();
    }
    Filter filter = Filter.parse(text);
    if (text.length() <= MAX_CHARS) {
      SLOTS.set(slot, new Parsed(text, filter));
    }
    return filter;
  }
}
