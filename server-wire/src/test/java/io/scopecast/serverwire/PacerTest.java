package io.scopecast.serverwire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PacerTest {
  private final Queue<Runnable> elsewhere = new ArrayDeque<>();
  private final List<Integer> started = new ArrayList<>();
  private long now;
  private int count;
  private final Pacer pacer = new Pacer(elsewhere::add, () -> now);

  private void start(int queries, long microsEach) {
    for (int i = 0; i < queries; i++) {
      int number = count++;
      pacer.execute(
          () -> {
            started.add(number);
            now += microsEach * 1_000;
          });
    }
  }

  private void runElsewhere() {
    while (!elsewhere.isEmpty()) {
      elsewhere.remove().run();
    }
  }

  @Test
  void quickQueriesStayOnTheirThreadThroughAPause() {
    start(1, 50_000);
    start(1_000, 50);
    assertThat(started).hasSize(1_001);
  }

  @Test
  void aBurstOfSlowQueriesGoesElsewhereInOrderAndQuickOnesComeBack() {
    start(256, 1_000);
    assertThat(started).hasSize(4);
    assertThat(elsewhere).hasSize(1);
    start(30, 10);
    runElsewhere();
    assertThat(started).isEqualTo(IntStream.range(0, 286).boxed().toList());
    start(1, 10);
    assertThat(started).hasSize(287);
  }
}
