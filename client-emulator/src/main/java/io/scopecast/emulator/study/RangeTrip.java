package io.scopecast.emulator.study;

import io.scopecast.core.space.Position;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The moving paths of Ren and Dunham, section 5.1: the centre of each query in turn. */
enum RangeTrip {
  ONE_WAY,
  NORTHWARD,
  ROUND,
  RANDOM,
  SQUARE;

  /** The side of a query. */
  static final int SELECTION = 20;

  /** Half way between tuples, so that a query holds 20 by 20 of them. */
  private static final double START = 20.5;

  List<Position> positions(Settings settings, RandomGenerator random) {
    int size = settings.whole("size", 100, 1_000);
    int queries = settings.whole("queries", 2, 100_000);
    int step = (int) Math.round(SELECTION * (1 - settings.number("overlap", 0, 0.9)));
    int stepsAcross = (int) (size - START - SELECTION / 2.0 + 0.5) / step;
    int columns =
        Math.min(stepsAcross, (settings.whole("x-scope", 2 * SELECTION, 1_000) - SELECTION) / step);
    int rows =
        Math.min(stepsAcross, (settings.whole("y-scope", 2 * SELECTION, 1_000) - SELECTION) / step);
    int turn = Math.min(stepsAcross, queries / 2);
    Stream<int[]> steps =
        switch (this) {
          case ONE_WAY -> IntStream.rangeClosed(0, stepsAcross).mapToObj(i -> new int[] {i, 0});
          case NORTHWARD -> IntStream.rangeClosed(0, stepsAcross).mapToObj(i -> new int[] {0, i});
          case ROUND ->
              IntStream.rangeClosed(0, 2 * turn)
                  .mapToObj(i -> new int[] {turn - Math.abs(turn - i), 0});
          case RANDOM -> Stream.iterate(new int[2], at -> randomStep(at, columns, rows, random));
          case SQUARE -> Stream.iterate(new int[2], at -> stepRound(at, columns, rows));
        };
    return steps
        .limit(queries)
        .map(at -> new Position(START + at[0] * step, START + at[1] * step))
        .toList();
  }

  private static int[] randomStep(int[] at, int columns, int rows, RandomGenerator random) {
    while (true) {
      int[] next = at.clone();
      next[random.nextInt(2)] += random.nextBoolean() ? 1 : -1;
      if (next[0] >= 0 && next[0] <= columns && next[1] >= 0 && next[1] <= rows) {
        return next;
      }
    }
  }

  private static int[] stepRound(int[] at, int columns, int rows) {
    if (at[1] == 0 && at[0] < columns) {
      return new int[] {at[0] + 1, 0};
    }
    if (at[0] == columns && at[1] < rows) {
      return new int[] {columns, at[1] + 1};
    }
    return at[0] > 0 ? new int[] {at[0] - 1, rows} : new int[] {0, at[1] - 1};
  }
}
