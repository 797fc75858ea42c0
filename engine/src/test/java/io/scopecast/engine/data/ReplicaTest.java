package io.scopecast.engine.data;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static io.scopecast.core.Samples.square;
import static io.scopecast.core.Samples.zone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ReplicaTest {
  private final VirtualLoop loop = new VirtualLoop();
  private final FlakyStore store = new FlakyStore(new MemoryStore(new Random(1)));
  private final Replica replica =
      new Replica(S2Grid.DEFAULT, store, loop, Replica.Settings.DEFAULT);

  private QueryReply ask(Query query, double lon, double lat) {
    return replica.answer(new QueryRequest(query, at(lon, lat)));
  }

  private List<String> ids(Query query, double lon, double lat) {
    return ask(query, lon, lat).answer().features().stream().map(Feature::id).toList();
  }

  @BeforeEach
  void createLayers() {
    replica.apply(new Edit.Import("sites", LayerKind.POINTS, sites(0, 0, 10, 0)));
    replica.apply(new Edit.CreateLayer("zones", LayerKind.ZONES));
  }

  static Stream<Arguments> badEdits() {
    Feature good = site("good", 1, 1);
    return Stream.of(
        Arguments.of(Edit.put("sites", good, site("x", 0, 91)), "feature 'x': lat must be"),
        Arguments.of(Edit.put("sites", good, square("x", 0, 0, 1)), "needs a point"),
        Arguments.of(Edit.put("zones", good), "needs a polygon"),
        Arguments.of(
            Edit.put("zones", zone("x", "POLYGON((0 0, 1 1, 2 2, 0 0))")), "enclose no area"),
        Arguments.of(Edit.put("sites", good, good), "'good' appears more than once"),
        Arguments.of(new Edit.Batch("sites", List.of(good), List.of("good")), "more than once"),
        Arguments.of(Edit.put("sites", good, site("", 0, 0)), "an id is 1 to 256"),
        Arguments.of(
            Edit.put("sites", good.with("p", Value.of("x".repeat(70_000)))), "limit of 65536"),
        Arguments.of(Edit.put("site", good), "no layer 'site'; there are: sites, zones"),
        Arguments.of(new Edit.CreateLayer("sites", LayerKind.ZONES), "already exists"),
        Arguments.of(new Edit.CreateLayer("a b", LayerKind.ZONES), "a layer name is"),
        Arguments.of(new Edit.Import("zones", LayerKind.POINTS, List.of(good)), "holds zones"));
  }

  @ParameterizedTest
  @MethodSource("badEdits")
  void aBadEditNamesItsCauseAndLeavesNoTrace(Edit edit, String cause) {
    List<LayerInfo> before = replica.layers();
    assertThatThrownBy(() -> replica.apply(edit)).hasMessageContaining(cause);
    assertThat(replica.layers()).isEqualTo(before);
    assertThat(ids(Query.nearest("sites"), 1, 1)).containsExactly("s0");
  }

  @Test
  void aSelfIntersectingZoneKeepsEveryLobeWithAWarning() {
    EditResult result =
        replica.apply(Edit.put("zones", zone("bow", "POLYGON((0 0, 2 2, 2 0, 0 2, 0 0))")));
    assertThat(result.warnings())
        .containsExactly("zone 'bow' was repaired: self-intersection near 1.0, 1.0");
    assertThat(ids(Query.zones("zones"), 0.2, 1)).containsExactly("bow");
    assertThat(ids(Query.zones("zones"), 1.8, 1)).containsExactly("bow");
    assertThat(ids(Query.zones("zones"), 1, 0.2)).isEmpty();
  }

  @Test
  void anImportAppliesOnlyTheDifference() {
    Edit edit =
        new Edit.Import("sites", LayerKind.POINTS, List.of(site("s0", 0, 0), site("new", 5, 5)));
    EditResult first = replica.apply(edit);
    assertThat(List.of(first.upserted(), first.deleted())).containsExactly(1, 1);
    assertThat(replica.apply(edit).version()).isEqualTo(first.version());
  }

  @Test
  void aQueryOfTheWrongKindSaysWhatTheLayerHolds() {
    assertThatThrownBy(() -> ask(Query.zones("sites"), 0, 0)).hasMessageContaining("holds points");
  }

  @Test
  void readersSeeWholeBatches() {
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              for (int revision = 3; revision < 1500; revision++) {
                List<String> old = List.of(revision == 3 ? "s0" : "r" + (revision - 1));
                replica.apply(new Edit.Batch("sites", List.of(site("r" + revision, 0, 0)), old));
              }
            });
    do {
      QueryReply reply = ask(Query.nearest("sites"), 0, 0);
      long revision = reply.version().revision();
      assertThat(reply.answer().features().get(0).id())
          .isEqualTo(revision == 2 ? "s0" : "r" + revision);
    } while (!writer.isDone());
    writer.join();
  }

  @Test
  void stopsAnsweringWithoutItsStoreAndResumesWithIt() {
    store.down = true;
    loop.advance(Duration.ofSeconds(1));
    assertThat(ask(Query.nearest("sites"), 0, 0).ageNanos()).isEqualTo(1_000_000_000);
    loop.advance(Duration.ofSeconds(3));
    assertThatThrownBy(() -> ask(Query.nearest("sites"), 0, 0))
        .hasMessageContaining("the disk is gone");
    store.down = false;
    loop.advance(Duration.ofMillis(100));
    assertThat(ids(Query.nearest("sites"), 0, 0)).containsExactly("s0");
  }

  @Test
  void recoversACommitWhoseConfirmationWasLost() {
    store.losesNextConfirmation = true;
    assertThatThrownBy(() -> replica.apply(Edit.put("sites", site("late", 1, 1))))
        .hasMessageContaining("did not confirm");
    loop.advance(Duration.ofMillis(100));
    assertThat(ids(Query.nearest("sites"), 1, 1)).containsExactly("late");
  }

  @Test
  void theHeartbeatGoesOnAfterAnError() {
    store.nextError = new OutOfMemoryError("thrown on purpose");
    assertThatThrownBy(() -> loop.advance(Duration.ofSeconds(1)))
        .isInstanceOf(OutOfMemoryError.class);

    loop.advance(Duration.ofMinutes(1));

    assertThat(replica.isVouching()).isTrue();
  }
}
