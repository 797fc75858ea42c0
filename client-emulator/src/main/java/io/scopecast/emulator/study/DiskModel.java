package io.scopecast.emulator.study;

import io.scopecast.core.space.Box;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The cost model of Ren and Dunham, table 3, for a relation with a tuple at every whole position.
 */
record DiskModel(int size, boolean indexed) {
  static final int TUPLE_BYTES = 40;
  static final int PAGE_BYTES = 4_096;
  static final double LINK_BYTES_PER_SECOND = 1e6 / 8;

  /** A key and a pointer; the paper does not say. */
  private static final int INDEX_ENTRY_BYTES = 8;

  private static final int REQUEST_BYTES = 64;
  private static final double INSTRUCTIONS_PER_SECOND = 50e6;
  private static final double PAGE_READ_SECONDS = 0.012 + 5_000 / INSTRUCTIONS_PER_SECOND;

  /** Four comparisons of two instructions for each tuple on a page. */
  private static final double PAGE_SCAN_SECONDS =
      8.0 * PAGE_BYTES / TUPLE_BYTES / INSTRUCTIONS_PER_SECOND;

  /** The pages that a search of these boxes reads, in order. Index pages have negative numbers. */
  int[] pagesFor(List<Box> boxes) {
    if (!indexed) {
      return pagesOfColumns(1, size, TUPLE_BYTES).toArray();
    }
    return boxes.stream()
        .filter(box -> Math.ceil(box.south()) <= box.north())
        .flatMapToInt(
            box -> {
              int first = (int) Math.ceil(box.west());
              int last = (int) Math.floor(box.east());
              return IntStream.concat(
                  pagesOfColumns(first, last, INDEX_ENTRY_BYTES).map(page -> -1 - page),
                  pagesOfColumns(first, last, TUPLE_BYTES));
            })
        .distinct()
        .toArray();
  }

  double readSeconds(int pages) {
    return pages * PAGE_READ_SECONDS;
  }

  double scanSeconds(int pages) {
    return pages * PAGE_SCAN_SECONDS;
  }

  /** A request's time on the wire, and both ends' work on it and on a reply of this size. */
  double protocolSeconds(int replyBytes) {
    return REQUEST_BYTES / LINK_BYTES_PER_SECOND
        + 2 * (2 * 20_000 + 3.0 * (REQUEST_BYTES + replyBytes)) / INSTRUCTIONS_PER_SECOND;
  }

  private IntStream pagesOfColumns(int first, int last, int entryBytes) {
    int perPage = PAGE_BYTES / entryBytes;
    return first > last
        ? IntStream.empty()
        : IntStream.rangeClosed((first - 1) * size / perPage, (last * size - 1) / perPage);
  }
}
