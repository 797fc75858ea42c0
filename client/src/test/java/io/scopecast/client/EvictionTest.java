package io.scopecast.client;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.client.cache.CacheCosts;
import io.scopecast.client.cache.Encodings;
import io.scopecast.client.cache.Policies;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Position;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.grid.SquareGrid;
import io.scopecast.wire.QueryCodec;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EvictionTest {
  /** Room for three answers, and their statistics. */
  private static final Scopecast.Builder THREE =
      Scopecast.builder()
          .encoding(Encodings.PE)
          .costs(CacheCosts.paper(1_000, 0, 0))
          .cacheBytes(3_500);

  /** Along a strip, the cells of these sites are 150, 100, 350, 350 and 50 wide. */
  private final Rig rig =
      new Rig(
          CellSettings.DEFAULT,
          new SquareGrid(10, 1, 100, 1),
          sites(100, 50, 200, 50, 300, 50, 900, 50, 1000, 50));

  private boolean hit(Scopecast client, double x) {
    rig.run(1_000);
    return rig.ask(client, Query.nearest("sites"), new Position(x, 50)).fromCache();
  }

  private List<Integer> stillCached(Scopecast client, int... places) {
    client.goOffline();
    return IntStream.of(places)
        .filter(
            x -> {
              client.moveTo(new Position(x, 50));
              return !client
                  .askAsync(Query.nearest("sites"), Freshness.OFFLINE)
                  .isCompletedExceptionally();
            })
        .boxed()
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "lru,100",
    "mru,1000",
    "p-v,1000",
    "pa,1000",
    "area,1000",
    "dist,1000",
    "aid,1000",
    "paid-u,1000",
    "far,1000",
    "paid-d,1000"
  })
  void eachPolicyEvictsItsOwnChoiceAfterADriveOutAndBack(String policy, int victim) {
    Scopecast client = rig.client(THREE.policy(Policies.named(policy)));
    DoubleStream.of(100, 100, 100, 200, 200, 1000, 300).forEach(x -> hit(client, x));
    assertThat(stillCached(client, 100, 200, 300, 1000)).hasSize(3).doesNotContain(victim);
  }

  @ParameterizedTest
  @CsvSource({"pa,200", "area,200", "dist,900", "aid,100", "paid-u,100", "far,900", "paid-d,900"})
  void areaDistanceAndDirectionEachTipTheScale(String policy, int victim) {
    Scopecast client = rig.client(THREE.policy(Policies.named(policy)));
    DoubleStream.of(100, 200, 900, 300).forEach(x -> hit(client, x));
    assertThat(stillCached(client, 100, 200, 300, 900)).hasSize(3).doesNotContain(victim);
  }

  @ParameterizedTest
  @ValueSource(strings = {"p-i", "auto"})
  void aRareQueryGoesBeforeAFrequentOne(String policy) {
    Scopecast client = rig.client(THREE.policy(Policies.named(policy)));
    DoubleStream.of(100, 100, 100).forEach(x -> hit(client, x));
    rig.ask(client, Query.nearest("sites").select(), new Position(200, 50));
    DoubleStream.of(200, 200, 200, 200).forEach(x -> hit(client, x));
    hit(client, 300);
    assertThat(stillCached(client, 100, 200, 300)).hasSize(3);
  }

  @Test
  void theDefaultKeepsTheScopeThatTheClientIsInHoweverSmall() {
    Scopecast client = rig.client(THREE.policy(Policies.named("auto")));
    DoubleStream.of(100, 300, 900, 1000).forEach(x -> hit(client, x));
    assertThat(hit(client, 990)).isTrue();
  }

  @Test
  void aUsersOwnPolicyDecides() {
    Scopecast client = rig.client(THREE.policy(answer -> -answer.area()));
    DoubleStream.of(100, 300, 200, 1000).forEach(x -> hit(client, x));
    assertThat(stillCached(client, 100, 200, 300, 1000)).containsExactly(100, 200, 1000);
  }

  @Test
  void answersWithTheSameScopeStoreItOnceAndAreSentAReference() {
    Rig earth = new Rig();
    earth.replica.apply(
        new Edit.Import("twin", LayerKind.POINTS, earth.replica.export("sites").features()));
    Scopecast client =
        earth.client(
            Scopecast.builder()
                .broadcast()
                .policy(Policies.LRU)
                .costs(CacheCosts.paper(100, 4, 4)));
    PolygonScope scope = (PolygonScope) earth.nearest(client, 2, 2).scope();
    earth.ask(client, Query.nearest("twin"), at(2.1, 2));
    assertThat(client.cacheBytes()).isEqualTo(2 * (100 + 4 + 4) + 8 * scope.size() + 4);

    List<PolygonScope> held = earth.requests.get(1).hints().heldScopes();
    var sent =
        QueryCodec.encode(
            earth.received.get(1), QueryCodec.encode(1, earth.requests.get(1)).getHeldScopesList());
    assertThat(sent.getScope().hasHeld()).isTrue();
    assertThat(QueryCodec.decodeAnswer(sent, held).scope()).isEqualTo(scope);
  }
}
