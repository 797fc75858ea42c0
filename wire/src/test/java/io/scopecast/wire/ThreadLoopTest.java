package io.scopecast.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThreadLoopTest {
  @Test
  void tasksRunInOrderAndClosingRunsThoseThatWereAccepted() {
    List<Integer> ran = new ArrayList<>();
    try (ThreadLoop loop = new ThreadLoop("test")) {
      IntStream.range(0, 10_000).forEach(i -> loop.execute(() -> ran.add(i)));
    }
    assertThat(ran).isEqualTo(IntStream.range(0, 10_000).boxed().toList());
  }

  @Test
  void aTimerGetsItsTurnAmongEndlessTasks() throws Exception {
    CompletableFuture<Boolean> rung = new CompletableFuture<>();
    try (ThreadLoop loop = new ThreadLoop("test")) {
      loop.execute(
          new Runnable() {
            @Override
            public void run() {
              loop.execute(this);
            }
          });
      loop.schedule(1_000_000, () -> rung.complete(true));
      assertThat(rung.get(1, TimeUnit.MINUTES)).isTrue();
    }
  }
}
