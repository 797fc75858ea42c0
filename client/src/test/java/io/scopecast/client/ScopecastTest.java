package io.scopecast.client;

import static io.scopecast.client.Rig.id;
import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.client.cache.Policies;
import io.scopecast.client.internal.DeviceLoop;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.query.Query;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScopecastTest {
  private static final Query NEAREST = Query.nearest("sites");

  private final Rig rig = new Rig();
  private final Scopecast client = rig.broadcastClient();

  @Test
  void answersLocallyWithinAScopeAndAcrossHandoffs() {
    assertThat(rig.nearest(client, 2.1, 2.1).fromCache()).isFalse();
    assertThat(rig.nearest(client, 1.7, 2.3).fromCache()).isTrue();
    assertThat(id(rig.nearest(client, 2.6, 2.1))).isEqualTo("3,2");
    assertThat(rig.nearest(client, 2.1, 2.1).fromCache()).isTrue();
    assertThat(rig.count("handoffs")).isEqualTo(3);
    assertThat(rig.count("misses", "cause", "cold")).isOne();
    assertThat(rig.count("misses", "cause", "out_of_scope")).isOne();
    assertThat(rig.host.activeCells()).isOne();
  }

  @Test
  void aCellCostsNothingOnceItsSubscribersHaveGone() {
    rig.nearest(client, 2, 2);
    client.close();
    rig.run(1);
    assertThat(List.of(rig.host.subscribers(), rig.host.activeCells())).containsOnly(0);
  }

  @Test
  void aNewSiteInvalidatesOnlyTheAnswersNearIt() {
    rig.nearest(client, 7, 7);
    rig.nearest(client, 2.3, 2);
    rig.put("new", 2.55, 2);
    rig.run(1_000);
    assertThat(id(rig.nearest(client, 2.3, 2))).isEqualTo("new");
    assertThat(rig.nearest(client, 7, 7).fromCache()).isTrue();
    assertThat(rig.count("misses", "cause", "invalidated")).isOne();
  }

  @Test
  void anAnswerAheadOfTheReportsBringsTheWholeCacheWithIt() {
    rig.nearest(client, 7, 7);
    rig.nearest(client, 2.499, 2);
    long revision = rig.put("new", 2.1, 2.4);
    assertThat(rig.nearest(client, 2.501, 2).revision()).isEqualTo(revision);
    assertThat(rig.count("invalidations")).isOne();
    assertThat(rig.nearest(client, 7, 7))
        .matches(Answer::fromCache)
        .matches(a -> a.revision() == revision);
  }

  @ParameterizedTest
  @CsvSource({"2.3,new,2", "8,'2,2',1"})
  void anAnswerThatAReportOvertookIsCheckedAgainstIt(
      double editLon, String expected, int requests) {
    client.moveTo(at(2.3, 2));
    rig.replies.close();
    CompletableFuture<Answer> answer = client.askAsync(NEAREST);
    rig.run(1);
    long revision = rig.put("new", editLon, 2);
    rig.run(1_000);
    rig.replies.open();
    assertThat(id(rig.soon(answer))).isEqualTo(expected);
    assertThat(answer.join().revision()).isEqualTo(revision);
    assertThat(rig.count("requests")).isEqualTo(requests);
  }

  @Test
  void evictsTheLeastRecentlyUsedWithinItsBudget() {
    rig.nearest(client, 1, 1);
    long budget = client.cacheBytes() * 5 / 2;
    Scopecast small = rig.client(Scopecast.builder().cacheBytes(budget).policy(Policies.LRU));
    DoubleStream.of(1, 2, 1, 3).forEach(lon -> rig.nearest(small, lon, 1));
    assertThat(small.cacheBytes()).isLessThanOrEqualTo(budget);
    assertThat(rig.nearest(small, 1, 1).fromCache()).isTrue();
    assertThat(rig.nearest(small, 2, 1).fromCache()).isFalse();
    assertThat(rig.count("misses", "cause", "evicted")).isOne();
  }

  @Test
  void worksWithoutACache() {
    Scopecast uncached = rig.client(Scopecast.builder().cacheBytes(0));
    rig.nearest(uncached, 1, 1);
    assertThat(rig.nearest(uncached, 1, 1)).matches(a -> !a.fromCache() && id(a).equals("1,1"));
  }

  @Test
  void aDroppedLayerLeavesNothingInTheCache() {
    rig.nearest(client, 1, 1);
    rig.replica.apply(new Edit.DropLayer("sites"));
    rig.run(1_000);
    assertThatThrownBy(() -> rig.nearest(client, 1, 1)).hasMessageContaining("no layer 'sites'");
  }

  @Test
  void saysWhatIsMissing() {
    assertThatThrownBy(() -> client.nearest("sites")).hasMessageContaining("moveTo");
    client.moveTo(at(1, 1));
    CompletableFuture<Answer> unanswered = client.askAsync(NEAREST);
    client.close();
    assertThatThrownBy(() -> rig.soon(unanswered)).hasMessageContaining("the client was closed");
  }

  @Test
  void theClockCountsASuspensionAndIgnoresAWallClockSetBack() {
    long[] wallMillis = {5_000};
    VirtualLoop monotonic = new VirtualLoop();
    DeviceLoop clock = new DeviceLoop(monotonic, () -> wallMillis[0]);
    assertThat(clock.nanoTime()).isZero();
    monotonic.advance(Duration.ofMillis(1));
    wallMillis[0] += 60_000;
    assertThat(clock.nanoTime()).isEqualTo(60_000_000_000L);
    monotonic.advance(Duration.ofMillis(1));
    wallMillis[0] = 0;
    assertThat(clock.nanoTime()).isEqualTo(60_001_000_000L);
  }
}
