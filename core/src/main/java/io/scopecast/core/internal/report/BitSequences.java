package io.scopecast.core.internal.report;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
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

  public BitSequences {
    sequences = List.copyOf(sequences);
    if (sequences.isEmpty() || !Tile.isValid(focus)) {
      throw new IllegalArgumentException("bit sequences need a focus tile and a sequence");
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
