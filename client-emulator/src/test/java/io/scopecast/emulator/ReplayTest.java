package io.scopecast.emulator;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Box;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.formats.ChangeFile;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class ReplayTest {
  private static final List<Feature> ORIGINALS = sites(0, 0, 1, 1);

  private final Replica replica =
      new Replica(
          S2Grid.DEFAULT,
          new MemoryStore(new Random(1)),
          new VirtualLoop(),
          Replica.Settings.DEFAULT);
  private final Scoreboard scoreboard = new Scoreboard(new SimpleMeterRegistry());

  /** Moves the first site north by a degree for each second. */
  private static RecordedChanges moves(Duration duration, int... seconds) {
    List<ChangeFile.Batch> batches =
        IntStream.of(seconds)
            .mapToObj(
                s -> new ChangeFile.Batch(Instant.ofEpochSecond(s), List.of(site("s0", 0, s))))
            .toList();
    return new RecordedChanges("sites", batches, duration, true);
  }

  private Replay replayed(int... seconds) {
    replica.apply(new Edit.Import("sites", LayerKind.POINTS, ORIGINALS));
    Referee referee = new Referee(replica::apply, replica::export);
    Replay replay =
        new Replay(
            moves(Duration.ZERO, seconds), referee.follow("sites").features(), referee, scoreboard);
    replay.start().join();
    return replay;
  }

  @Test
  void commitsEveryBatchAndThenPutsTheOriginalsBack() {
    Replay replay = replayed(1, 2, 3);
    assertThat(scoreboard.figures(1).edits()).isEqualTo(3);
    assertThat(replica.export("sites").features()).contains(site("s0", 0, 3));
    replay.finish();
    assertThat(replica.export("sites").features()).hasSameElementsAs(ORIGINALS);
  }

  @Test
  void stopsAtABatchThatIsRefused() {
    replayed(1, 91, 92).finish();
    assertThat(scoreboard.figures(1)).matches(f -> f.edits() == 1 && f.failed() == 1);
    assertThat(replica.export("sites").features()).hasSameElementsAs(ORIGINALS);
  }

  @Test
  void spreadsTheBatchesInProportionToTheirTimes() {
    RecordedChanges changes = moves(Duration.ofSeconds(8), 10, 20, 50);
    assertThat(IntStream.range(0, 3).mapToObj(i -> changes.due(i).toSeconds()))
        .containsExactly(0L, 2L, 8L);
    assertThat(moves(Duration.ofSeconds(8), 10).due(0)).hasSeconds(4);
    assertThat(IntStream.of(1, 50, 500).mapToObj(n -> RecordedChanges.usualDuration(n).toSeconds()))
        .containsExactly(10L, 25L, 60L);
  }

  @Test
  void fitsTheRangeOfTripsToTheLayer() {
    assertThat(Trips.rangeMetersOver(List.of(Box.at(at(0, 0)), Box.at(at(0.08, 0.06)))))
        .isCloseTo(5_560, within(5.0));
    assertThat(Trips.rangeMetersOver(List.of(Box.at(at(0, 0))))).isEqualTo(2_000);
    assertThat(Trips.rangeMetersOver(List.of(new Box(-180, 0, 180, 0)))).isEqualTo(30_000);
  }
}
