package io.scopecast.engine.data;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The clock moves on each time that it is read, so that work takes time. */
class CostlyQueriesTest {
  private final VirtualLoop timers = new VirtualLoop();
  private final Deque<Runnable> workers = new ArrayDeque<>();
  private final List<String> outcomes = new ArrayList<>();
  private final Random random = new Random(1);
  private long now;
  private long nanosPerReading = 50_000;
  private Runnable onReading = () -> {};

  private final Replica replica =
      new Replica(
          S2Grid.DEFAULT,
          new MemoryStore(random),
          new EventLoop() {
            @Override
            public long nanoTime() {
              onReading.run();
              return now += nanosPerReading;
            }

            @Override
            public Cancellable schedule(long delayNanos, Runnable task) {
              return timers.schedule(delayNanos, task);
            }
          },
          Replica.Settings.DEFAULT,
          workers::add);

  @BeforeEach
  void load() {
    replica.apply(
        new Edit.Import(
            "sites",
            LayerKind.POINTS,
            sites(5_000, () -> near(Space.EARTH, at(10, 50), 100_000, random))));
  }

  private Cancellable ask(String filter) {
    return replica.query(
        new QueryRequest(Query.nearest("sites").where(filter), at(10, 50)),
        Sink.of(
            reply -> outcomes.add(filter),
            failure -> outcomes.add(failure.code() + ": " + failure.getMessage())));
  }

  private void work() {
    while (!workers.isEmpty()) {
      workers.remove().run();
    }
  }

  @Test
  void aQuickQueryIsAnsweredAtOnceAndCostlyOnesElsewhereNewestFirst() {
    List.of("a=1", "b=1", "", "c=1").forEach(this::ask);
    assertThat(outcomes).containsExactly("");
    assertThat(replica.waitingQueries()).isEqualTo(3);

    work();
    ask("a=1");
    assertThat(outcomes).containsExactly("", "c=1", "b=1", "a=1", "a=1");
  }

  @Test
  void aCancelledQueryStopsWhetherItWaitsOrRuns() {
    ask("a=1").cancel();
    Cancellable running = ask("b=1");
    int[] readings = {0};
    onReading =
        () -> {
          if (++readings[0] == 10) {
            running.cancel();
          }
        };
    work();

    assertThat(outcomes).isEmpty();
    assertThat(readings[0]).isEqualTo(10);
  }

  @Test
  void aQueryThatRunsForTooLongFails() {
    ask("a=1");
    nanosPerReading = Duration.ofMillis(400).toNanos();
    work();

    assertThat(outcomes)
        .singleElement()
        .asString()
        .startsWith("DEADLINE_EXCEEDED: the search takes over 10 s");
  }

  @Test
  void aQueryThatWaitsForTooLongFails() {
    ask("a=1");
    now += Duration.ofSeconds(11).toNanos();
    work();

    assertThat(outcomes)
        .containsExactly("UNAVAILABLE: the data server is busy with costly queries");
  }

  @Test
  void aNewcomerDoesNotWaitForALongSearchUnlessItIsLongItself() {
    String first = String.join(" or ", Collections.nCopies(64, "a=1"));
    String second = String.join(" or ", Collections.nCopies(64, "b=1"));
    ask(first);
    int[] readings = {0};
    onReading =
        () -> {
          if (++readings[0] == 10) {
            List.of("c=1", second).forEach(this::ask);
          }
        };
    work();

    assertThat(outcomes).containsExactly("c=1", first, second);
    assertThat(replica.waitingQueries()).isZero();
  }
}
