package io.scopecast.client;

import static io.scopecast.client.Rig.id;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.query.Query;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When a client subscribes, and what it then hears. */
class SubscriptionTest {
  private static final Query BIKES = Query.nearest("stations").where("bikes>0").select("name");
  private static final Freshness MINUTE = Freshness.bounded(Duration.ofMinutes(1));

  private final Rig rig = new Rig();
  private final Scopecast client = rig.client();
  private final List<String> heard = new ArrayList<>();

  private void askEverySecond(Scopecast asker, int seconds) {
    for (int second = 0; second < seconds; second++) {
      rig.run(999);
      rig.nearest(asker, 2.3, 2);
    }
  }

  private void station(String id, double lon, int bikes, String name) {
    rig.replica.apply(
        Edit.put(
            "stations",
            site(id, lon, 2).with("bikes", Value.of(bikes)).with("name", Value.of(name))));
    rig.run(1_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 600})
  void aClientSubscribesWhileItAsksOftenAndFallsSilentWhenItStops(int boundSeconds) {
    Scopecast asker =
        rig.client(
            Scopecast.builder().freshness(Freshness.bounded(Duration.ofSeconds(boundSeconds))));
    askEverySecond(asker, 15);
    int requests = rig.requests.size();
    askEverySecond(asker, 120);
    assertThat(rig.requests).hasSize(requests);
    assertThat(rig.subscriptions).hasSize(1);

    rig.run(21_000);
    int messages = rig.sent.size();
    rig.run(3_600_000);

    assertThat(rig.host.subscribers()).isZero();
    assertThat(rig.sent).hasSize(messages);
    assertThat(rig.requests).hasSize(requests);
    assertThat(rig.subscriptions).hasSize(1);
  }

  @Test
  void aBurstOfQueriesAtOneFixIsNoReasonToSubscribe() {
    rig.nearest(client, 2, 2);
    IntStream.range(0, 100).forEach(i -> client.nearest("sites"));
    rig.run(1_000);
    assertThat(rig.subscriptions).isEmpty();
  }

  @Test
  void aSubscriberWhoseAnswerKeepsChangingGoesBackToChecks() {
    askEverySecond(client, 15);
    assertThat(rig.host.subscribers()).isOne();
    for (int i = 0; i < 300; i++) {
      rig.put("restless", 2.3, 2 + i / 1e4);
      askEverySecond(client, 1);
    }
    assertThat(rig.host.subscribers()).isZero();
  }

  @Test
  void changesRideOnTheReportsThatTheBoundNeedsAnyway() {
    Scopecast asker = rig.client(Scopecast.builder().freshness(MINUTE));
    askEverySecond(asker, 10);
    rig.put("new", 2.3, 2);

    askEverySecond(asker, 40);
    assertThat(rig.reports).isZero();
    askEverySecond(asker, 20);

    assertThat(rig.reports).isOne();
    assertThat(id(rig.nearest(asker, 2.3, 2))).isEqualTo("new");
  }

  @Test
  void aWatchHearsOfANearbyEditAtOnceAndNeverOfADistantOne() {
    client.moveTo(at(2.3, 2));
    client.watch(Query.nearest("sites"), MINUTE, answer -> heard.add(id(answer)));
    for (int second = 0; second < 120; second++) {
      rig.put("far", 8, 8 + second / 1e3);
      rig.run(1_000);
    }
    assertThat(rig.reports).isEqualTo(2);
    assertThat(rig.sent)
        .filteredOn(Notice.Report.class::isInstance)
        .allMatch(report -> ((Notice.Report) report).invalidation().bytes() == 0);

    rig.put("new", 2.3, 2);
    rig.run(1_000);

    assertThat(heard).containsExactly("2,2", "new");
  }

  @Test
  void aMovingWatchKeepsItsInterestAroundItWithoutHandoffs() {
    client.watch(Query.nearest("sites"), MINUTE, answer -> heard.add(id(answer)));
    for (double lon = 1; lon < 4.2; lon += 0.0003) {
      client.moveTo(at(lon, 2));
      rig.run(1_000);
    }
    rig.put("new", 4.2, 2);
    rig.run(1_000);

    assertThat(heard).containsExactly("1,2", "2,2", "3,2", "4,2", "new");
    assertThat(rig.count("handoffs")).isZero();
    // It has crossed some forty cells.
    assertThat(rig.subscriptions).hasSizeLessThan(20);
  }

  @Test
  void onlyEditsThatAlterTheViewReachIt() {
    rig.replica.apply(new Edit.CreateLayer("stations", LayerKind.POINTS));
    station("near", 2.001, 0, "Near");
    station("far", 2.01, 3, "Far");
    client.moveTo(at(2, 2));
    client.watch(
        BIKES, MINUTE, answer -> heard.add("" + answer.features().get(0).properties().get("name")));
    rig.run(1_000);

    station("far", 2.01, 2, "Far");
    station("near", 2.002, 0, "Renamed while empty");
    assertThat(rig.reports).isZero();
    assertThat(rig.requests).hasSize(1);

    station("far", 2.01, 2, "Renamed");
    station("near", 2.002, 1, "Entered");
    station("near", 2.02, 1, "Entered");
    station("far", 2.01, 0, "Renamed");

    assertThat(heard).containsExactly("Far", "Renamed", "Entered", "Renamed", "Entered");
    assertThat(rig.count("refetches", "needless", "true")).isZero();
  }

  @Test
  void viewsBeyondTheBoundHearOfEveryEdit() {
    List<Scopecast> others = Stream.generate(rig::client).limit(257).toList();
    for (int i = 0; i < others.size(); i++) {
      others.get(i).moveTo(at(2, 2));
      others.get(i).watch(Query.nearest("sites").where("n=" + i), MINUTE, answer -> {});
    }
    rig.run(1_000);
    rig.put("passes no filter", 2, 2);
    rig.run(1_000);

    assertThat(rig.host.views()).isEqualTo(256);
    assertThat(rig.count("refetches", "needless", "true")).isOne();
  }

  @Test
  void watchesOfMoreLayersThanAnInterestHoldsStillHearOfEachEdit() {
    client.moveTo(at(2, 2));
    for (int i = 0; i < 70; i++) {
      rig.replica.apply(
          new Edit.Import("layer" + i, LayerKind.POINTS, List.of(site("old", 2.1, 2))));
      client.watch(Query.nearest("layer" + i), MINUTE, answer -> heard.add(id(answer)));
      rig.run(10);
    }
    IntStream.range(0, 70)
        .forEach(i -> rig.replica.apply(Edit.put("layer" + i, site("new", 2, 2))));
    rig.run(1_000);

    assertThat(Collections.frequency(heard, "new")).isEqualTo(70);
  }

  @Test
  void aStrictCallSubscribesForAsLongAsItTakes() {
    rig.nearest(client, 2.3, 2);
    rig.put("new", 2.3, 2);
    CompletableFuture<Answer> strict = client.askAsync(Query.nearest("sites"), Freshness.STRICT);
    rig.run(1_000);
    assertThat(id(rig.soon(strict))).isEqualTo("new");

    rig.run(5_000);
    assertThat(rig.host.subscribers()).isZero();
  }

  @Test
  void aWatchWhoseSubscriptionIsRefusedEndsAndFallsSilent() {
    client.moveTo(at(2, 2));
    client.watch(Query.nearest("sites"), Rig.recorder(heard));
    rig.run(1_000);

    rig.streams
        .get(0)
        .fail(new ScopecastException(ScopecastException.Code.UNAUTHENTICATED, "revoked"));
    rig.run(60_000);

    assertThat(heard).containsExactly("2,2", "UNAUTHENTICATED: revoked");
    assertThat(rig.subscriptions).hasSize(1);
  }

  @Test
  void aWatchLearnsThatItsAnswerIsStaleAndFreshAgain() {
    client.moveTo(at(2.3, 2));
    client.watch(Query.nearest("sites"), Rig.recorder(heard));
    rig.run(3_600_000);
    assertThat(heard).containsExactly("2,2");

    rig.notices.close();
    rig.replies.close();
    rig.run(6_100);
    assertThat(heard).hasSize(2).last().asString().startsWith("stale: ");
    rig.put("new", 2.3, 2);
    rig.run(60_000);
    rig.notices.open();
    rig.replies.open();
    rig.run(10_000);

    assertThat(heard.subList(2, heard.size())).containsExactly("new", "fresh");
  }
}
