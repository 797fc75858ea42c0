package io.scopecast.engine.cell;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static io.scopecast.core.Samples.square;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.cell.ScopeNumber;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.protocol.LayerSet;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A caller that may query only the layer "open". */
class LimitedCallersTest {
  private static final Position HOME = at(1, 1);
  private static final LayerSet READABLE = new LayerSet(Set.of("open", "fares"));

  /** A service, with the layers "open" and "secret" as ids 1 and 2. */
  private static final class World {
    final VirtualLoop loop = new VirtualLoop();
    final Replica replica =
        new Replica(S2Grid.DEFAULT, new MemoryStore(new Random(1)), loop, Replica.Settings.DEFAULT);
    final CellApi limited =
        new CellHost(
                S2Grid.DEFAULT,
                replica,
                loop,
                CellSettings.DEFAULT,
                CellHostTest.TEN_BYTES,
                new Random(1))
            .limitedTo(READABLE);
    final List<Object> heard = new ArrayList<>();
    final Version start;

    World() {
      apply(new Edit.Import("open", LayerKind.POINTS, sites(1, 1)));
      start = apply(new Edit.Import("secret", LayerKind.POINTS, sites(1, 1)));
    }

    Version apply(Edit edit) {
      Version version = replica.apply(edit).version();
      loop.advance(Duration.ofSeconds(2));
      return version;
    }

    void subscribe(Interest interest) {
      limited.subscribe(
          new Subscription(HOME, start, true, false, Duration.ofSeconds(5).toNanos(), interest),
          Sink.of(heard::add, heard::add));
      loop.advance(Duration.ofSeconds(1));
    }

    Invalidation catchUp(Interest interest) {
      List<QueryReply> replies = new ArrayList<>();
      limited.query(
          new QueryRequest(
              Query.nearest("open"),
              HOME,
              start,
              QueryRequest.Hints.NONE,
              new QueryRequest.Terms(interest, null, false, 0)),
          Sink.of(replies::add, heard::add));
      return replies.get(0).catchUp();
    }

    /** Where the reports so far say that a layer has changed. */
    List<Box> changesOf(int layerId) {
      return heard.stream()
          .filter(Notice.Report.class::isInstance)
          .flatMap(
              report ->
                  ((Notice.Report) report)
                      .invalidation().since(Space.EARTH, start.revision()).in(layerId).stream())
          .toList();
    }
  }

  private static Interest in(int... layerIds) {
    return new Interest(
        IntStream.of(layerIds)
            .mapToObj(id -> new Interest.Part(View.plain(id), Cover.EVERYWHERE, true))
            .toList(),
        0);
  }

  static Stream<Interest> interests() {
    return Stream.of(null, in(1), in(1, 2, 3));
  }

  @ParameterizedTest
  @MethodSource("interests")
  void whatItHearsIsTheSameWhateverHappensToOtherLayers(Interest interest) {
    List<String> transcripts = new ArrayList<>();
    for (int seed : List.of(1, 2)) {
      World world = new World();
      world.apply(new Edit.Import("third", LayerKind.POINTS, sites(1, 1)));
      world.subscribe(interest);
      Random own = new Random(0);
      Random others = new Random(seed);
      for (int i = 0; i < 30; i++) {
        world.apply(
            own.nextBoolean()
                ? Edit.put("open", site("s" + i, own.nextInt(90), 1))
                : new Edit.Batch(
                    others.nextBoolean() ? "secret" : "third",
                    sites(1 + others.nextInt(400), () -> near(Space.EARTH, HOME, 900_000, others)),
                    List.of()));
        world.heard.add(world.catchUp(interest));
      }
      assertThat(world.changesOf(1)).isNotEmpty().noneMatch(box -> box.width() > 1);
      transcripts.add(world.heard.toString());
    }
    assertThat(transcripts.get(0)).isEqualTo(transcripts.get(1));
  }

  @ParameterizedTest
  @MethodSource("interests")
  void itHearsThatItsLayerIsGoneEvenIfAnotherTakesItsId(Interest interest) {
    World world = new World();
    world.subscribe(interest);
    world.replica.apply(new Edit.DropLayer("open"));
    world.replica.apply(new Edit.Import("usurper", LayerKind.POINTS, sites(5, 5)));
    world.apply(Edit.put("usurper", site("hidden", 7, 7)));

    assertThat(world.changesOf(1)).isNotEmpty().allMatch(box -> box.width() >= 360);
  }

  @Test
  void aLayerThatTakesAnIdTellsNothingOfTheOneThatHadIt() {
    World world = new World();
    world.apply(Edit.put("secret", site("hidden", 7, 7)));
    world.apply(new Edit.DropLayer("secret"));
    world.apply(new Edit.CreateLayer("fares", LayerKind.POINTS));
    world.apply(Edit.put("fares", site("shown", 50, 50)));

    assertThat(world.catchUp(in(2)).since(Space.EARTH, 2).in(2))
        .anyMatch(box -> box.width() >= 360)
        .noneMatch(box -> box.width() < 360 && box.contains(at(7, 7)));
  }

  @Test
  void itsLocationReportsNumberOnlyTheDistributionsOfItsOwnValues() {
    World world = new World();
    world.apply(new Edit.Import("tolls", LayerKind.VALUES, List.of(square("a", 0, 0, 2))));
    world.apply(new Edit.Import("fares", LayerKind.VALUES, List.of(square("a", 0, 0, 2))));
    world.subscribe(in(1));
    world.apply(Edit.put("tolls", square("b", 5, 5, 1)));

    assertThat(((Notice.Welcome) world.heard.get(0)).location().scopeNumbers())
        .extracting(ScopeNumber::distributionId)
        .containsExactly(5);
    assertThat(world.heard).noneMatch(Notice.Renumbered.class::isInstance);
  }
}
