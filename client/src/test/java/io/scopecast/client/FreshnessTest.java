package io.scopecast.client;

import static io.scopecast.client.Rig.id;
import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.engine.data.MemoryStore;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FreshnessTest {
  private static final Query NEAREST = Query.nearest("sites");

  private final Rig rig = new Rig();
  private final Scopecast client =
      rig.client(
          Scopecast.builder().broadcast().freshness(Freshness.bounded(Duration.ofSeconds(2))));

  @BeforeEach
  void cacheTwoAnswers() {
    rig.nearest(client, 7, 7);
    rig.nearest(client, 2.3, 2);
  }

  @Test
  void oneLostReportNeverGivesAStaleAnswerPastTheBound() {
    rig.notices.close();
    rig.put("new", 2.3, 2);
    rig.run(1_500);
    rig.notices.discard();
    rig.notices.open();
    rig.run(600);
    assertThat(id(rig.nearest(client, 2.3, 2))).isEqualTo("new");
  }

  @Test
  void aReportIsAsOldAsWhenItWasMade() {
    rig.notices.close();
    rig.run(1_100);
    rig.streamsReady = false;
    rig.put("new", 2.3, 2);
    rig.run(2_500);
    rig.notices.open();
    rig.run(1);
    assertThat(id(rig.nearest(client, 2.3, 2))).isEqualTo("new");
    assertThat(rig.count("misses", "cause", "stale")).isOne();
  }

  @Test
  void aWriteDuringADisconnectIsSeenAndTheRestIsKept() {
    client.goOffline();
    rig.put("new", 2.3, 2);
    rig.run(3_000);
    CompletableFuture<Answer> answer = client.askAsync(NEAREST);
    rig.run(1_000);
    assertThat(answer).isNotDone();
    client.goOnline();
    assertThat(id(rig.soon(answer))).isEqualTo("new");
    assertThat(rig.nearest(client, 7, 7).fromCache()).isTrue();
  }

  @Test
  void offlineAnswersAreMarkedWithTheirAgeAndMissesFailAtOnce() {
    client.goOffline();
    rig.run(60_000);
    assertThat(rig.soon(client.askAsync(NEAREST, Freshness.OFFLINE)).age())
        .isBetween(Duration.ofSeconds(60), Duration.ofSeconds(61));
    client.moveTo(at(5, 5));
    assertThatThrownBy(() -> rig.soon(client.askAsync(NEAREST, Freshness.OFFLINE)))
        .hasMessageContaining("offline");
  }

  @Test
  void strictWaitsForTheNextReport() {
    CompletableFuture<Answer> unchanged = client.askAsync(NEAREST, Freshness.STRICT);
    rig.run(500);
    assertThat(unchanged).isNotDone();
    rig.run(500);
    assertThat(rig.soon(unchanged).fromCache()).isTrue();

    rig.put("new", 2.3, 2);
    CompletableFuture<Answer> changed = client.askAsync(NEAREST, Freshness.STRICT);
    rig.run(1_000);
    assertThat(id(rig.soon(changed))).isEqualTo("new");
  }

  @Test
  void aLooseBoundTakesFewReportsYetHearsOfAChangeAtOnceAndMayStillBeStrict() {
    client.close();
    Scopecast patient =
        rig.client(
            Scopecast.builder().broadcast().freshness(Freshness.bounded(Duration.ofSeconds(30))));
    rig.nearest(patient, 7, 7);
    long reportsBefore = rig.reports;
    int subscriptionsBefore = rig.subscriptions.size();
    for (int second = 0; second < 7_000; second++) {
      rig.run(1_000);
      assertThat(rig.nearest(patient, 7, 7).fromCache()).isTrue();
    }
    assertThat(rig.reports - reportsBefore).isBetween(7_000L / 30, 7_000L / 24);
    assertThat(rig.subscriptions).hasSize(subscriptionsBefore + 1);
    assertThat(rig.count("disconnects")).isZero();

    rig.put("new", 7, 7.01);
    rig.run(1_000);
    assertThat(id(rig.nearest(patient, 7, 7.02))).isEqualTo("new");

    CompletableFuture<Answer> strict = patient.askAsync(NEAREST, Freshness.STRICT);
    rig.run(1_000);
    assertThat(rig.soon(strict).fromCache()).isTrue();
  }

  @Test
  void aLooseBoundStillTurnsFromAStalledServiceWithinTheTimeout() {
    Rig stalled = new Rig();
    CellDirectory both =
        new CellDirectory() {
          @Override
          public List<String> seeds() {
            return List.of("stalled", "healthy");
          }

          @Override
          public CellApi at(String address) {
            return address.equals("stalled") ? stalled : stalled.host;
          }
        };
    Scopecast patient =
        Scopecast.builder()
            .freshness(Freshness.bounded(Duration.ofMinutes(1)))
            .simulate(Space.EARTH, both, stalled.loop, stalled.random);
    stalled.nearest(patient, 7.5001, 7);
    stalled.notices.close();
    stalled.replies.close();
    patient.moveTo(at(7.4999, 7));
    CompletableFuture<Answer> answer = patient.askAsync(NEAREST);
    stalled.run(6_000);
    assertThat(id(stalled.soon(answer))).isEqualTo("7,7");
  }

  @Test
  void aHandoffAfterALongQuietHasItsWholePatienceAndOneStrictCallIsForgotten() {
    client.close();
    Scopecast patient =
        rig.client(
            Scopecast.builder().broadcast().freshness(Freshness.bounded(Duration.ofMinutes(1))));
    rig.nearest(patient, 7, 7);
    rig.run(40_000);
    rig.notices.close();
    patient.moveTo(at(5, 5));
    rig.run(4_000);
    rig.notices.open();
    assertThat(rig.count("disconnects")).isZero();

    rig.nearest(patient, 5, 5);
    patient.askAsync(NEAREST, Freshness.STRICT);
    rig.run(4_000);
    assertThat(rig.subscriptions.get(rig.subscriptions.size() - 1).quietNanos()).isZero();
    rig.run(2_000);
    assertThat(rig.subscriptions.get(rig.subscriptions.size() - 1).quietNanos()).isPositive();
  }

  @Test
  void nobodyVouchesWhileTheStoreIsLost() {
    rig.store.down = true;
    rig.run(4_000);
    CompletableFuture<Answer> answer = client.askAsync(NEAREST);
    rig.run(10_000);
    assertThat(rig.host.isVouching()).isFalse();
    assertThatThrownBy(() -> rig.soon(answer))
        .hasMessageContainingAll("no fresh answer within 10000 ms", "its store");
    rig.store.down = false;
    rig.run(9_000);
    assertThat(rig.nearest(client, 7, 7).fromCache()).isTrue();
  }

  @Test
  void aRestoredStoreDropsTheCachesThatArePastIt() {
    MemoryStore backup = rig.store.disk.copy();
    Scopecast sleeper = rig.client();
    rig.nearest(sleeper, 7, 7);
    sleeper.goOffline();
    rig.put("lost", 2.3, 2);
    rig.run(1_000);
    assertThat(id(rig.nearest(client, 2.3, 2))).isEqualTo("lost");

    rig.store.disk = backup;
    rig.run(200);
    rig.put("same revision", 5, 5.5);
    sleeper.goOnline();
    rig.run(2_000);
    assertThat(id(rig.nearest(client, 2.3, 2))).isEqualTo("2,2");
    assertThat(rig.nearest(sleeper, 7, 7).fromCache()).isTrue();
    assertThat(rig.count("resets")).isOne();
  }
}
