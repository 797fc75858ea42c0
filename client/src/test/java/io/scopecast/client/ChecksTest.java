package io.scopecast.client;

import static io.scopecast.client.Rig.id;
import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.serverwire.WireSizes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A client that asks seldom: it checks what it holds, and has no subscription. */
class ChecksTest {
  private static final Query NEAREST = Query.nearest("sites");

  private final Rig rig = new Rig();
  private final Scopecast client = rig.client();

  private QueryReply lastReply() {
    return rig.received.get(rig.received.size() - 1);
  }

  @Test
  void aFirstAnswerTakesOneExchangeAndAStaleOneIsConfirmedWithoutBeingSent() {
    client.moveTo(at(2, 2));
    rig.run(1_000);
    assertThat(rig.requests).isEmpty();
    Answer first = rig.nearest(client, 2, 2);
    rig.run(30_000);

    Answer second = rig.nearest(client, 2.01, 2);

    assertThat(second.features()).isEqualTo(first.features());
    assertThat(second.scope()).isEqualTo(first.scope());
    assertThat(second.age()).isLessThan(Duration.ofSeconds(1));
    assertThat(new WireSizes().of(lastReply())).isLessThan(24);
    assertThat(List.of(rig.count("requests"), rig.count("checks"))).containsOnly(1L);
    assertThat(rig.subscriptions).isEmpty();
  }

  @Test
  void aCheckOfAnAnswerThatHasChangedBringsTheNewOne() {
    rig.nearest(client, 2.3, 2);
    rig.put("new", 2.3, 2);
    rig.passBound();

    assertThat(id(rig.nearest(client, 2.3, 2))).isEqualTo("new");
    assertThat(rig.requests).hasSize(2);
  }

  @Test
  void oneCheckVouchesForTheWholeCacheAndHearsNothingOfEditsElsewhere() {
    Query range = Query.within("sites", 1_000);
    rig.nearest(client, 1, 1);
    rig.ask(client, range, at(2, 2));
    rig.nearest(client, 2, 2);
    long revision = rig.put("far", 8, 8.1);
    rig.passBound();

    rig.nearest(client, 2, 2);

    assertThat(lastReply().catchUp()).isNull();
    assertThat(List.of(rig.ask(client, range, at(2, 2)), rig.nearest(client, 1, 1)))
        .allMatch(answer -> answer.fromCache() && answer.revision() == revision);
  }

  @Test
  void aRangeIsCheckedOrFetchedAnewInOneExchange() {
    Query range = Query.within("sites", 50_000);
    rig.ask(client, range, at(2, 2));
    rig.passBound();
    rig.ask(client, range, at(2, 2));
    assertThat(lastReply().form()).isEqualTo(QueryReply.Form.UNCHANGED);

    rig.put("new", 2.1, 2);
    rig.passBound();

    assertThat(rig.ask(client, range, at(2, 2)).features()).hasSize(2);
    assertThat(rig.requests).hasSize(3);
  }

  @Test
  void answersThatTheLogHasOutrunAreCheckedOneByOneAndNotSentAgain() {
    Rig forgetful = new Rig(CellSettings.DEFAULT.retaining(2));
    Scopecast sleeper = forgetful.client();
    DoubleStream.of(1, 2, 3).forEach(lon -> forgetful.nearest(sleeper, lon + 0.1, 1));
    IntStream.range(0, 5).forEach(i -> forgetful.put("new", 3.1, 1 + i / 1e3));
    forgetful.passBound();

    assertThat(DoubleStream.of(1, 3).mapToObj(lon -> id(forgetful.nearest(sleeper, lon + 0.1, 1))))
        .containsExactly("1,1", "new");
    assertThat(forgetful.received.subList(3, 5))
        .extracting(QueryReply::form)
        .containsExactly(QueryReply.Form.UNCHANGED, QueryReply.Form.WHOLE);
    assertThat(forgetful.count("resets")).isOne();
  }

  @Test
  void anAnswerThatMayHaveChangedIsNotGivenOffline() {
    rig.nearest(client, 2.3, 2);
    rig.put("new", 2.3, 2);
    rig.nearest(client, 7, 7);
    client.goOffline();
    client.moveTo(at(2.3, 2));

    assertThatThrownBy(() -> rig.soon(client.askAsync(NEAREST, Freshness.OFFLINE)))
        .hasMessageContaining("offline");
  }

  @Test
  void anAnswerOfAnyAgeIsGivenAtOnceAndCheckedForTheNextCall() {
    rig.nearest(client, 2.3, 2);
    rig.put("new", 2.3, 2);
    rig.passBound();

    assertThat(id(client.ask(NEAREST, Freshness.OFFLINE))).isEqualTo("2,2");
    rig.run(1);
    assertThat(id(client.ask(NEAREST, Freshness.OFFLINE))).isEqualTo("new");
  }

  @Test
  void aVastScopeIsCutDownSoThatDistantEditsGoUnheard() {
    Answer whole = rig.nearest(client, 0, 0);
    assertThat(whole.scope().contains(at(-10, -10))).isTrue();
    rig.put("far", -10, -10);
    rig.passBound();

    Answer local = rig.nearest(client, -0.05, 0);

    assertThat(lastReply().form()).isEqualTo(QueryReply.Form.UNCHANGED);
    assertThat(lastReply().catchUp()).isNull();
    assertThat(local.scope().contains(at(-10, -10))).isFalse();
    assertThat(id(rig.nearest(client, -10, -10))).isEqualTo("far");
  }

  @Test
  void aClientWhoseScopesAreNeverUsedStopsAskingForThemAndStartsAgainWhenTheyAre() {
    for (int i = 0; i < 90; i++) {
      rig.run(1_000);
      assertThat(id(rig.nearest(client, i / 10, i % 10))).isEqualTo(i / 10 + "," + i % 10);
    }
    assertThat(rig.requests.subList(30, 90))
        .filteredOn(request -> request.terms().omitsScope())
        .hasSizeBetween(45, 59);

    for (int i = 0; i < 40; i++) {
      rig.run(1_000);
      rig.nearest(client, 9 + i / 1e4, 9);
    }
    assertThat(rig.nearest(client, 9.1, 9).fromCache()).isTrue();
  }

  /** Asks in so many new scopes that it has spent all that it may on them. */
  private void runIntoDebt() {
    for (int i = 50; i < 100; i++) {
      rig.run(30_000);
      rig.nearest(client, i / 10, i % 10);
    }
    assertThat(rig.requests).anyMatch(request -> request.terms().omitsScope());
    rig.run(30_000);
  }

  @Test
  void aClientInDebtKeepsWhatItHasCachedForUseOffline() {
    client.moveTo(at(1, 1));
    rig.soon(client.askAsync(NEAREST, Freshness.OFFLINE));
    runIntoDebt();
    rig.replica.apply(new Edit.CreateLayer("unrelated", LayerKind.POINTS));
    rig.nearest(client, 4, 4);
    client.goOffline();
    client.moveTo(at(1, 1));

    assertThat(id(rig.soon(client.askAsync(NEAREST, Freshness.OFFLINE)))).isEqualTo("1,1");
  }

  @Test
  void aClientInDebtStillGetsTheScopeOfAForecast() {
    runIntoDebt();
    for (int lat = 1; lat < 4; lat++) {
      client.moveTo(at(2, lat), Velocity.NONE);
      assertThat(rig.soon(client.forecast(Query.nearest("sites"))).radiusMeters())
          .isGreaterThan(50_000);
      rig.run(30_000);
    }
  }

  @Test
  void aBurstOfCallsOnASlowLinkFillsTheCache() {
    for (int i = 0; i < 40; i++) {
      client.moveTo(at(1 + i / 8, 1 + i % 8));
      rig.replies.close();
      CompletableFuture<Answer> answer = client.askAsync(NEAREST);
      rig.run(600);
      rig.replies.open();
      rig.soon(answer);
    }

    assertThat(rig.requests).hasSize(40).noneMatch(request -> request.terms().omitsScope());
  }

  @Test
  void aCacheCrossesIntoANewEpochAndIsDroppedIfTheStoreWasRestored() {
    MemoryStore backup = rig.store.disk.copy();
    Scopecast sleeper = rig.client();
    rig.nearest(sleeper, 7, 7);
    rig.put("lost", 2.3, 2);
    assertThat(id(rig.nearest(client, 2.3, 2))).isEqualTo("lost");
    rig.store.disk = backup;
    rig.passBound();

    List<CompletableFuture<Answer>> answers =
        List.of(client.askAsync(NEAREST), sleeper.askAsync(NEAREST));
    rig.run(1_000);

    assertThat(answers.stream().map(answer -> id(rig.soon(answer)))).containsExactly("2,2", "7,7");
    assertThat(rig.count("resets")).isOne();
    rig.run(5_000);
    assertThat(rig.host.subscribers()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 600})
  void aConnectionThatDiedSilentlyIsGivenUpWithinTheTimeout(int secondsAfterAStrictCall) {
    List<String> abandoned = new ArrayList<>();
    CellDirectory reconnecting =
        new CellDirectory() {
          @Override
          public List<String> seeds() {
            return List.of("only");
          }

          @Override
          public CellApi at(String address) {
            return abandoned.isEmpty() ? rig : rig.host;
          }

          @Override
          public void abandon(String address) {
            abandoned.add(address);
          }
        };
    Scopecast parked =
        Scopecast.builder().simulate(Space.EARTH, reconnecting, rig.loop, rig.random);
    rig.nearest(parked, 7, 7);
    parked.askAsync(NEAREST, Freshness.STRICT);
    rig.run(secondsAfterAStrictCall * 1_000L);
    parked.moveTo(at(2, 2));
    rig.replies.close();
    rig.notices.close();

    CompletableFuture<Answer> answer = parked.askAsync(NEAREST);
    rig.run(5_500);

    assertThat(id(rig.soon(answer))).isEqualTo("2,2");
    assertThat(abandoned).containsExactly("only");
  }

  @Test
  void aSlowAnswerFromALiveServiceIsWaitedFor() {
    client.moveTo(at(7, 7));
    rig.replies.close();
    CompletableFuture<Answer> answer = client.askAsync(NEAREST);
    rig.run(9_000);
    rig.replies.open();

    assertThat(id(rig.soon(answer))).isEqualTo("7,7");
    assertThat(rig.requests).hasSize(1);
  }
}
