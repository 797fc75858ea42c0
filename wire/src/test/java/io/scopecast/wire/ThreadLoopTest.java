package io.scopecast.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.internal.time.Cancellable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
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

  @Test
  void aTimerWaitsForTheTasksThatHaveArrivedAndAnyOfThemCanCancelIt() throws Exception {
    AtomicInteger handled = new AtomicInteger();
    AtomicInteger cancelledRings = new AtomicInteger();
    CompletableFuture<Integer> handledAtRing = new CompletableFuture<>();
    try (ThreadLoop loop = new ThreadLoop("test")) {
      loop.execute(
          () -> {
            Cancellable timeout = loop.schedule(0, cancelledRings::incrementAndGet);
            loop.schedule(0, () -> handledAtRing.complete(handled.get()));
            IntStream.range(0, 1_000).forEach(i -> loop.execute(handled::incrementAndGet));
            loop.execute(timeout::cancel);
          });

      assertThat(handledAtRing.get(1, TimeUnit.MINUTES)).isEqualTo(1_000);
      assertThat(cancelledRings).hasValue(0);
    }
  }
}
