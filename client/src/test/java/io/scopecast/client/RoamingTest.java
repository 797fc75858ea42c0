package io.scopecast.client;

import static io.scopecast.client.Rig.id;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.square;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.engine.grid.S2Grid;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RoamingTest {
  private static final Query TOLL = Query.value("tolls");

  private final Rig rig = new Rig();

  @BeforeEach
  void defineTolls() {
    defineTolls("a", "b");
  }

  /** Cells meet along longitude 0, and the two scopes along longitude 1. */
  private void defineTolls(String west, String east) {
    rig.replica.apply(
        new Edit.Import(
            "tolls", LayerKind.VALUES, List.of(square(west, -1, 0, 2), square(east, 1, 0, 2))));
    rig.run(1_000);
  }

  private Answer toll(Scopecast client, double lon) {
    client.moveTo(at(lon, 1));
    return rig.soon(client.askAsync(TOLL));
  }

  @ParameterizedTest
  @CsvSource({"AUTO,2", "BVC,2", "ISI,2", "GBVC,5", "NSI,26"})
  void aValueIsFetchedOnceForEachStretchThatItsSchemeSpans(LocationScheme scheme, int requests) {
    Scopecast client = rig.client(Scopecast.builder().locationScheme(scheme));
    for (double lon = -0.5; lon < 1.5; lon += 0.002) {
      Answer answer = toll(client, lon);
      assertThat(id(answer))
          .isEqualTo(
              S2Grid.DEFAULT.center(S2Grid.DEFAULT.cellAt(at(lon, 1))).lon() < 1 ? "a" : "b");
      assertThat(answer.scope().contains(at(lon, 1))).isTrue();
    }
    assertThat(rig.count("requests")).isBetween(requests - 0L, requests + 3L);
  }

  @ParameterizedTest
  @EnumSource
  void aRenumberedDistributionNeverValidatesAnOldValue(LocationScheme scheme) {
    Scopecast client = rig.client(Scopecast.builder().locationScheme(scheme));
    assertThat(id(toll(client, 0.5))).isEqualTo("a");
    defineTolls("b", "a");
    rig.passBound();
    assertThat(id(toll(client, 0.5))).isEqualTo("b");
    assertThat(id(toll(client, 1.5))).isEqualTo("a");
  }

  @Test
  void aChangedValueInvalidatesItsOwnScopeOnly() {
    rig.replica.apply(Edit.put("tolls", square("far", 40, 0, 2)));
    Scopecast client = rig.broadcastClient();
    toll(client, 41);
    toll(client, -0.9);
    rig.replica.apply(Edit.put("tolls", new Feature("a", null, Map.of("cents", Value.of(9)))));
    rig.run(1_000);
    assertThat(toll(client, 0.5).first().orElseThrow().properties()).containsKey("cents");
    assertThat(toll(client, 41.5).fromCache()).isTrue();
  }

  @Test
  void aClientThatJittersOnABorderHandsOffOnceAtMost() {
    Scopecast client = rig.client();
    for (int fix = 0; fix < 100; fix++) {
      double lon = (fix % 2 == 0 ? 1 : -1) * rig.random.nextDouble(1e-4, 1e-3);
      rig.nearest(client, lon, 1);
      assertThat(rig.count("handoffs")).isZero();
    }
    IntStream.range(0, 100).forEach(fix -> toll(client, fix % 2 == 0 ? 5e-4 : -5e-4));
    assertThat(rig.count("handoffs")).isOne();
    assertThat(rig.count("requests", "layer", "tolls")).isOne();
  }

  @Test
  void anUnansweredQueryIsResubmittedAfterEachHandoff() {
    Scopecast client = rig.broadcastClient();
    client.moveTo(at(1, 1));
    rig.replies.close();
    CompletableFuture<Answer> answer = client.askAsync(Query.nearest("sites"));
    for (int lon = 2; lon <= 3; lon++) {
      rig.run(1);
      client.moveTo(at(lon, 1));
    }
    rig.replies.open();
    assertThat(id(rig.soon(answer))).isEqualTo("3,1");
    assertThat(List.of(rig.count("crossings"), rig.count("recrossings"))).containsOnly(1L);
    assertThat(List.of(rig.host.downlinks().crossings(), rig.host.downlinks().recrossings()))
        .containsOnly(1L);
  }

  @ParameterizedTest
  @CsvSource({"2.4985,'2,2',1", "2.501,'3,2',2"})
  void aLateAnswerIsCheckedAgainstWhereTheClientIsByThen(
      double lon, String expected, int requests) {
    Scopecast client = rig.client();
    client.moveTo(at(2.499, 2));
    rig.replies.close();
    CompletableFuture<Answer> answer = client.askAsync(Query.nearest("sites"));
    rig.run(1);
    client.moveTo(at(lon, 2));
    rig.replies.open();
    assertThat(rig.soon(answer))
        .matches(a -> id(a).equals(expected) && a.position().equals(at(lon, 2)));
    assertThat(rig.count("requests")).isEqualTo(requests);
    assertThat(rig.count("handoffs")).isZero();
  }
}
