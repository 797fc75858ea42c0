package io.scopecast.engine.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scopecast.core.Version;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.SquareGrid;
import io.scopecast.engine.protocol.MessageSizes;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DownlinksTest {
  private static final CellGrid GRID = new SquareGrid(2, 1, 1000, 1);

  /** At 1,000 bytes a second, an answer takes a second and a report half of one. */
  private static final MessageSizes SIZES =
      new MessageSizes() {
        @Override
        public int of(QueryReply reply) {
          return 1000;
        }

        @Override
        public int of(Notice notice) {
          return 500;
        }
      };

  private final VirtualLoop loop = new VirtualLoop();
  private final List<String> served = new ArrayList<>();
  private final List<Long> servedAtMillis = new ArrayList<>();

  private QueryApi answers;

  private Downlinks links(Scheduler scheduler, double higherFirstProb, int maxQueued) {
    answers =
        (request, reply) -> {
          reply.send(
              new QueryReply(
                  1,
                  ScopedAnswer.local(GRID.space(), List.of(), Scope.EVERYWHERE),
                  List.of(),
                  new Version(1, 1),
                  0,
                  null));
          return Cancellable.NOTHING;
        };
    return new Downlinks(
        GRID,
        loop,
        new DownlinkSettings(1000, maxQueued, scheduler, higherFirstProb, Duration.ofSeconds(10)),
        SIZES,
        new Random(1));
  }

  private Cancellable ask(Downlinks links, String name, double x, double speedEast, int handoffs) {
    QueryRequest.Hints hints =
        new QueryRequest.Hints(
            LocationScheme.AUTO, new Velocity(speedEast, 0), handoffs, List.of());
    return links.query(
        answers,
        new QueryRequest(Query.nearest("l"), new Position(x, 500), null, hints),
        Sink.of(
            reply -> {
              served.add(name);
              servedAtMillis.add(loop.nanoTime() / 1_000_000);
            },
            failure -> served.add(name + " " + failure.code())));
  }

  @ParameterizedTest
  @CsvSource({
    "NAIVE, first inward arrived leaving",
    "PRIORITY, first arrived inward leaving",
    "INTELLIGENT, first leaving inward arrived",
    "HYBRID, first arrived leaving inward"
  })
  void eachSchedulerFavoursItsOwn(Scheduler scheduler, String order) {
    Downlinks links = links(scheduler, 1, 10);
    ask(links, "first", 500, 0, 0);
    ask(links, "inward", 950, -10, 0);
    ask(links, "arrived", 10, 10, 1);
    ask(links, "leaving", 950, 10, 0);
    loop.advance(Duration.ofSeconds(4));
    assertThat(String.join(" ", served)).isEqualTo(order);
    assertThat(List.of(links.crossings(), links.recrossings())).containsExactly(1L, 0L);
  }

  @Test
  void theFavouredGoFirstWithTheGivenProbability() {
    Downlinks links = links(Scheduler.PRIORITY, 0.7, 4000);
    IntStream.range(0, 4000).forEach(i -> ask(links, "" + i % 2, 500, 0, i % 2));
    loop.advance(Duration.ofSeconds(2000));
    assertThat(Collections.frequency(served, "1") / 2000.0).isCloseTo(0.7, within(0.03));
  }

  @Test
  void aReportGoesAheadOfAnswersInItsOwnCellOnly() {
    Downlinks links = links(Scheduler.NAIVE, 1, 10);
    ask(links, "here", 500, 0, 0);
    ask(links, "next door", 1500, 0, 0);
    loop.advance(Duration.ofMillis(300));
    links.onNotice(0, new Notice.Report(new Invalidation.Reset(1), 0));
    loop.advance(Duration.ofSeconds(2));
    assertThat(served).containsExactly("next door", "here");
    assertThat(servedAtMillis).containsExactly(1000L, 1500L);
  }

  @Test
  void aFullQueueRefusesAndAWithdrawnQueryTakesNoTurn() {
    Downlinks links = links(Scheduler.NAIVE, 1, 2);
    ask(links, "a", 500, 0, 0);
    Cancellable withdrawn = ask(links, "b", 500, 0, 0);
    ask(links, "c", 500, 0, 0);
    ask(links, "d", 500, 0, 0);
    withdrawn.cancel();
    loop.advance(Duration.ofSeconds(2));
    assertThat(served).containsExactly("d RESOURCE_EXHAUSTED", "a", "c");
    assertThat(links.queued()).isZero();
  }
}
