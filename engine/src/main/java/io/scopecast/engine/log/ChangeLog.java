package io.scopecast.engine.log;

import io.scopecast.core.Version;
import io.scopecast.core.internal.report.Change;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Every change after revision {@link #floor}, up to and including {@link #head}. Readers may keep
 * and share a log; only the latest one may be extended, by one thread at a time.
 */
public final class ChangeLog {
  /** Bounds the memory of a log whose commits are large. */
  private static final int MAX_TILES = 200_000;

  /** Only this many last changes keep their features, for the followers that are keeping up. */
  private static final int CHANGES_WITH_FEATURES = 64;

  private final Lineage lineage;
  private final long floor;
  private final long head;

  // Successive logs share one array, of which each sees its own slice.
  private final Change[] changes;
  private final int start;
  private final int end;
  private final int tiles;

  private ChangeLog(
      Lineage lineage, long floor, long head, Change[] changes, int start, int end, int tiles) {
    this.lineage = lineage;
    this.floor = floor;
    this.head = head;
    this.changes = changes;
    this.start = start;
    this.end = end;
    this.tiles = tiles;
  }

  /** A log that knows of no change before {@code revision}. */
  public static ChangeLog startingAt(Lineage lineage, long revision) {
    return new ChangeLog(lineage, revision, revision, new Change[0], 0, 0, 0);
  }

  public Lineage lineage() {
    return lineage;
  }

  public long floor() {
    return floor;
  }

  public long head() {
    return head;
  }

  public Version version() {
    return new Version(lineage.epoch(), head);
  }

  /** Whether this log can tell everything that changed between that version and its head. */
  public boolean continues(Version since) {
    return lineage.includes(since) && since.revision() >= floor && since.revision() <= head;
  }

  /** The changes after revision {@code after}, up to and including {@code upTo}, in order. */
  public List<Change> between(long after, long upTo) {
    return Collections.unmodifiableList(
        Arrays.asList(changes).subList(indexAfter(after), indexAfter(upTo)));
  }

  /** The same changes, under the name of an epoch that continues them. */
  public ChangeLog in(Lineage newLineage) {
    return new ChangeLog(newLineage, floor, head, changes, start, end, tiles);
  }

  /** This log with the changes up to {@code newHead} added. */
  public ChangeLog extended(List<Change> added, long newHead) {
    Change[] array = changes;
    int from = start;
    int to = end;
    if (to + added.size() > array.length) {
      array = Arrays.copyOfRange(changes, start, start + 2 * (end - start + added.size()));
      from = 0;
      to = end - start;
    }
    int tileCount = tiles;
    for (Change change : added) {
      // Earlier logs may see this too, which is harmless: both forms of a change are true.
      if (to >= CHANGES_WITH_FEATURES) {
        array[to - CHANGES_WITH_FEATURES] = array[to - CHANGES_WITH_FEATURES].withoutFeatures();
      }
      array[to++] = change;
      tileCount += change.cover().size();
    }
    return new ChangeLog(lineage, floor, newHead, array, from, to, tileCount);
  }

  /** This log with at most its last {@code maxRevisions} commits. */
  public ChangeLog compacted(int maxRevisions) {
    long newFloor = Math.max(floor, head - maxRevisions);
    int from = start;
    int tileCount = tiles;
    while (from < end && (changes[from].revision() <= newFloor || tileCount > MAX_TILES)) {
      newFloor = Math.max(newFloor, changes[from].revision());
      tileCount -= changes[from++].cover().size();
    }
    return new ChangeLog(lineage, newFloor, head, changes, from, end, tileCount);
  }

  private int indexAfter(long revision) {
    int low = start;
    int high = end;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (changes[middle].revision() <= revision) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
