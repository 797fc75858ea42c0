package io.scopecast.core.report;

import io.scopecast.core.log.ChangeLog;
import io.scopecast.core.log.ChangeTree;
import io.scopecast.core.log.Tile;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * An invalidation whose size depends on the number of items, and not on how many changes it spans.
 * It is after Jing, Bukhres, Elmagarmid and Alonso, "Bit-Sequences: A New Cache Invalidation Method
 * in Mobile Environments".
 *
 * <p>An item is a layer within one tile of the {@link Partition} around {@code focus}. The first
 * sequence has a bit for each item, and marks those that changed last: half of them at most. Each
 * further sequence has a bit for each mark of the one before, and marks the newer half. A client
 * uses the shortest sequence that reaches back to its revision.
 *
 * @param sequences longest first; the last marks nothing
 */
public record BitSequences(long revision, long focus, List<BitSequences.Sequence> sequences)
    implements Invalidation {

  /** What the wire spends on a sequence beside its bits, at most. */
  private static final int BYTES_PER_SEQUENCE = 10;

  /** Marks every item that changed after revision {@code since}. The bits must not be modified. */
  public record Sequence(long since, BitSet marks) {}

  private record ChangedItem(int item, long revision) {}

  public BitSequences {
    sequences = List.copyOf(sequences);
    if (sequences.isEmpty() || !Tile.isValid(focus)) {
      throw new IllegalArgumentException("bit sequences need a focus tile and a sequence");
    }
  }

  /** The sequences of a log, with tiles as fine around {@code focus} as the budget allows. */
  public static BitSequences of(ChangeIndex index, long focus, int maxBytes) {
    ChangeLog log = index.log();
    List<ChangeTree> trees = index.layers();
    int layers = 2;
    // A layer that changes as a whole gains nothing from tiles.
    boolean tiled = false;
    for (int id = 0; id < trees.size(); id++) {
      ChangeTree tree = trees.get(id);
      if (tree.latest() > log.floor()) {
        layers = Math.max(layers, id + 1);
        tiled |= tree.tile() != Tile.ROOT || tree.latest() > tree.changedAt();
      }
    }
    Partition partition = new Partition(tiled ? focus : Tile.ROOT);
    while (partition.size() > 1 && 2L * layers * partition.size() > 8L * maxBytes) {
      partition = partition.coarser();
    }
    return new BitSequences(
        log.head(),
        partition.focus(),
        sequences(
            newestFirst(trees, log.floor(), partition),
            layers * partition.size() / 2,
            log.floor()));
  }

  private static List<ChangedItem> newestFirst(
      List<ChangeTree> trees, long floor, Partition partition) {
    List<ChangedItem> items = new ArrayList<>();
    for (int id = 0; id < trees.size(); id++) {
      for (int part = 0; part < partition.size() && trees.get(id).latest() > floor; part++) {
        long revision = trees.get(id).latestIn(partition.tile(part));
        if (revision > floor) {
          items.add(new ChangedItem(id * partition.size() + part, revision));
        }
      }
    }
    items.sort((a, b) -> Long.compare(b.revision(), a.revision()));
    return items;
  }

  private static List<Sequence> sequences(List<ChangedItem> newestFirst, int maxMarks, long from) {
    List<Sequence> sequences = new ArrayList<>();
    int[] previous = null;
    for (int count = Math.min(maxMarks, newestFirst.size()); ; count /= 2) {
      int[] marked =
          newestFirst.stream().limit(count).mapToInt(ChangedItem::item).sorted().toArray();
      BitSet marks = new BitSet();
      for (int item : marked) {
        marks.set(previous == null ? item : Arrays.binarySearch(previous, item));
      }
      long since = count < newestFirst.size() ? newestFirst.get(count).revision() : from;
      sequences.add(new Sequence(Math.max(from, since), marks));
      if (count == 0) {
        return sequences;
      }
      previous = marked;
    }
  }

  @Override
  public long from() {
    return sequences.get(0).since();
  }

  @Override
  public int bytes() {
    return sequences.stream()
        .mapToInt(s -> BYTES_PER_SEQUENCE + (s.marks().length() + 7) / 8)
        .sum();
  }

  @Override
  public ChangedPlaces since(Space space, long since) {
    int[] marked = sequences.get(0).marks().stream().toArray();
    for (int i = 1; i < sequences.size() && sequences.get(i).since() <= since; i++) {
      int[] before = marked;
      marked = sequences.get(i).marks().stream().map(index -> before[index]).toArray();
    }
    Partition partition = new Partition(focus);
    Map<Integer, List<Box>> byLayer = new HashMap<>();
    for (int item : marked) {
      byLayer
          .computeIfAbsent(item / partition.size(), id -> new ArrayList<>())
          .add(Tile.box(space, partition.tile(item % partition.size())));
    }
    return new ChangedPlaces.Listed(byLayer);
  }
}
