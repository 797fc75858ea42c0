package io.scopecast.emulator.study;

import io.scopecast.core.space.Box;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * The baseline of Ren and Dunham: a client that runs queries itself, over pages that it fetches.
 */
final class PageCache {
  /** A buffer control block, charged as the paper does; it does not give the size. */
  private static final int CONTROL_BLOCK_BYTES = 32;

  private final DiskModel disk;
  private final int capacity;
  private final boolean evictsNewest;
  private final Deque<Integer> oldestFirst = new ArrayDeque<>();

  PageCache(DiskModel disk, int bytes, boolean evictsNewest) {
    this.disk = disk;
    this.capacity = Math.max(1, bytes / (DiskModel.PAGE_BYTES + CONTROL_BLOCK_BYTES));
    this.evictsNewest = evictsNewest;
  }

  /** How long a query takes. */
  double secondsFor(Box query) {
    int[] pages = disk.pagesFor(List.of(query));
    int misses = 0;
    for (Integer page : pages) {
      if (!oldestFirst.remove(page)) {
        misses++;
        if (oldestFirst.size() == capacity) {
          oldestFirst.remove(evictsNewest ? oldestFirst.getLast() : oldestFirst.getFirst());
        }
      }
      oldestFirst.addLast(page);
    }
    double perPage =
        disk.protocolSeconds(DiskModel.PAGE_BYTES)
            + DiskModel.PAGE_BYTES / DiskModel.LINK_BYTES_PER_SECOND;
    return disk.readSeconds(misses) + misses * perPage + disk.scanSeconds(pages.length);
  }
}
