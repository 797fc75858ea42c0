package io.scopecast.engine.report;

import io.scopecast.core.internal.report.BitSequences;
import io.scopecast.core.internal.report.Partition;
import io.scopecast.core.internal.report.Tile;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.log.ChangeTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Makes the {@link BitSequences} of a log. */
public final class BitSequencesBuilder {
  private record ChangedItem(int item, long revision) {}

  private BitSequencesBuilder() {}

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

  private static List<BitSequences.Sequence> sequences(
      List<ChangedItem> newestFirst, int maxMarks, long from) {
    List<BitSequences.Sequence> sequences = new ArrayList<>();
    int[] previous = null;
    for (int count = Math.min(maxMarks, newestFirst.size()); ; count /= 2) {
      int[] marked =
          newestFirst.stream().limit(count).mapToInt(ChangedItem::item).sorted().toArray();
      BitSet marks = new BitSet();
      for (int item : marked) {
        marks.set(previous == null ? item : Arrays.binarySearch(previous, item));
      }
      long since = count < newestFirst.size() ? newestFirst.get(count).revision() : from;
      sequences.add(new BitSequences.Sequence(Math.max(from, since), marks));
      if (count == 0) {
        return sequences;
      }
      previous = marked;
    }
  }
}
