package io.scopecast.core.internal.cell;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A set of cell numbers: a bit vector, compressed to its runs. Grids number their cells so that
 * neighbours mostly have neighbouring numbers, which keeps a compact region to a few runs.
 */
public final class CellSet {
  /** Ascending. The set holds each number from an even-placed edge up to the edge after it. */
  private final int[] edges;

  private CellSet(int[] edges) {
    this.edges = edges;
  }

  /**
   * The set whose bit vector has runs of these lengths: zeros, then ones, then zeros, and so on.
   */
  public static CellSet ofRunLengths(IntStream lengths) {
    int[] edges = lengths.toArray();
    if (edges.length % 2 != 0 || Arrays.stream(edges).anyMatch(length -> length < 0)) {
      throw new IllegalArgumentException("run lengths come in pairs, and are not negative");
    }
    Arrays.parallelPrefix(edges, Math::addExact);
    return new CellSet(edges);
  }

  public IntStream runLengths() {
    return IntStream.range(0, edges.length).map(i -> edges[i] - (i == 0 ? 0 : edges[i - 1]));
  }

  public boolean contains(int cell) {
    return placeOf(cell) % 2 == 1;
  }

  public int runs() {
    return edges.length / 2;
  }

  /** The first cell of a run. */
  public int start(int run) {
    return edges[2 * run];
  }

  /** The cell just after a run. */
  public int end(int run) {
    return edges[2 * run + 1];
  }

  public int size() {
    return IntStream.range(0, runs()).map(run -> end(run) - start(run)).sum();
  }

  /** The part with at most {@code maxRuns} runs, those closest in number to {@code cell}. */
  public CellSet around(int cell, int maxRuns) {
    int first = Math.max(0, Math.min(placeOf(cell) / 2 - maxRuns / 2, runs() - maxRuns));
    return new CellSet(Arrays.copyOfRange(edges, 2 * first, 2 * Math.min(runs(), first + maxRuns)));
  }

  /** The number of edges at or below the cell. */
  private int placeOf(int cell) {
    int found = Arrays.binarySearch(edges, cell);
    return found >= 0 ? found + 1 : -found - 1;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CellSet set && Arrays.equals(edges, set.edges);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(edges);
  }

  /** Gathers cells in ascending order of their starts. */
  public static final class Builder {
    private final IntStream.Builder edges = IntStream.builder();
    private int start;
    private int end;

    /** Adds the cells from {@code from} up to, but not including, {@code to}. */
    public Builder add(int from, int to) {
      if (from > end) {
        flush();
        start = from;
      }
      end = Math.max(end, to);
      return this;
    }

    public CellSet build() {
      flush();
      return new CellSet(edges.build().toArray());
    }

    private void flush() {
      if (end > start) {
        edges.add(start).add(end);
      }
    }
  }
}
