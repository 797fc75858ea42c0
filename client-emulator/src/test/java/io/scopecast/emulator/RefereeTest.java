package io.scopecast.emulator;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.scopecast.client.Answer;
import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.Scope;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RefereeTest {
  private static final Query NEAREST = Query.nearest("sites");

  private final Replica replica =
      new Replica(
          S2Grid.DEFAULT,
          new MemoryStore(new Random(1)),
          new VirtualLoop(),
          Replica.Settings.DEFAULT);
  private int exports;
  private final Referee referee =
      new Referee(
          replica::apply,
          layer -> {
            exports++;
            return replica.export(layer);
          });

  @BeforeEach
  void follow() {
    replica.apply(new Edit.Import("sites", LayerKind.POINTS, sites(0, 0)));
    referee.follow("sites");
  }

  private Optional<String> nearestAt(long revision) {
    return referee.answer(NEAREST, at(5, 5), revision).map(features -> features.get(0).id());
  }

  @Test
  void knowsEachRevisionThatItMadeOrSaw() {
    referee.apply(Edit.put("sites", site("(emulated)1", 4, 4)));
    referee.apply(Edit.delete("sites", "(emulated)1"));
    assertThat(LongStream.of(1, 2, 3).mapToObj(r -> nearestAt(r).orElseThrow()))
        .containsExactly("s0", "(emulated)1", "s0");

    replica.apply(Edit.put("sites", site("fleeting", 5, 5)));
    replica.apply(Edit.put("sites", site("another", 5, 5)));
    assertThat(nearestAt(5)).contains("another");
    assertThat(nearestAt(4)).isEmpty();
  }

  @Test
  void knowsEveryRevisionOfALongReplayFromOneExport() {
    int last = 12_000;
    for (int revision = 2; revision <= last; revision++) {
      referee.apply(Edit.put("sites", site("s0", 0, 0).with("at", Value.of(revision))));
    }
    assertThat(referee.answer(NEAREST, at(5, 5), 1)).contains(sites(0, 0));
    for (long revision : List.of(2, 3, last / 2, last)) {
      assertThat(referee.answer(NEAREST, at(5, 5), revision))
          .contains(List.of(site("s0", 0, 0).with("at", Value.of(revision))));
    }
    assertThat(exports).isOne();
  }

  @Test
  void followsAReplayAmongItsOwnEdits() {
    referee.apply(Edit.put("sites", site("(emulated)1", 4, 4)));
    referee.apply(Edit.put("sites", site("s0", 5, 5)));
    referee.apply(Edit.put("sites", site("(emulated)1", 4.5, 4.5)));
    referee.apply(Edit.put("sites", site("s0", 1, 1)));
    assertThat(LongStream.rangeClosed(1, 5).mapToObj(r -> nearestAt(r).orElseThrow()))
        .containsExactly("s0", "(emulated)1", "s0", "s0", "(emulated)1");
    assertThat(exports).isOne();
  }

  @Test
  void knowsAFeatureThatAReplayBringsBackAfterAnotherWriterDeletedIt() {
    replica.apply(new Edit.Import("sites", LayerKind.POINTS, List.of(site("other", 0, 0))));
    assertThat(nearestAt(2)).contains("other");
    referee.apply(Edit.put("sites", site("s0", 5, 5)));
    assertThat(nearestAt(3)).contains("s0");
    assertThat(nearestAt(2)).contains("other");
  }

  @Test
  void aStaleAnswerCountsAsWrong() {
    referee.apply(Edit.put("sites", site("(emulated)1", 4, 4)));
    Scoreboard scoreboard = new Scoreboard(new SimpleMeterRegistry());
    for (long revision = 1; revision <= 2; revision++) {
      Answer answer =
          new Answer(
              sites(0, 0),
              Scope.EVERYWHERE,
              at(5, 5),
              new Version(1, revision),
              Duration.ZERO,
              true,
              List.of());
      scoreboard.judge(NEAREST, answer, referee.answer(NEAREST, at(5, 5), revision));
    }
    assertThat(scoreboard.figures(1))
        .matches(figures -> figures.queries() == 2 && figures.wrong() == 1);
    assertThat(scoreboard.firstProblem().orElseThrow()).contains("(emulated)1");
  }

  @Test
  void aGeohashCacheReusesItsFirstAnswerThroughoutACell() {
    GeohashCache cache = new GeohashCache(5);
    double side = 360.0 / 8192;
    assertThat(cache.ask(NEAREST, at(0.01 * side, 0), sites(1, 1)))
        .isEqualTo(GeohashCache.Outcome.REQUEST);
    assertThat(cache.ask(NEAREST, at(0.99 * side, 0), sites(1, 1)))
        .isEqualTo(GeohashCache.Outcome.RIGHT);
    assertThat(cache.ask(NEAREST, at(0.99 * side, 0), sites(2, 2)))
        .isEqualTo(GeohashCache.Outcome.WRONG);
    assertThat(cache.ask(NEAREST, at(1.01 * side, 0), sites(2, 2)))
        .isEqualTo(GeohashCache.Outcome.REQUEST);
  }
}
