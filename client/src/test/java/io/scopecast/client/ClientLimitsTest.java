package io.scopecast.client;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.client.internal.range.RangeLookup;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.CellHost;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ClientLimitsTest {
  private final Rig rig = new Rig();
  private final Scopecast client = rig.client();

  @Test
  void soManyQueriesMayWaitAndSoManyWatchesBeOpen() {
    IntStream.range(0, 256).forEach(i -> client.watch(Query.nearest("sites"), answer -> {}));
    assertThatThrownBy(() -> client.watch(Query.nearest("sites"), answer -> {}))
        .hasMessage("256 watches are open");

    Scopecast other = rig.client();
    other.moveTo(at(1, 1));
    List<CompletableFuture<Answer>> calls =
        Stream.generate(() -> other.askAsync(Query.nearest("sites"))).limit(1_025).toList();
    assertThatThrownBy(calls.get(1_024)::join).hasMessageContaining("1024 queries are waiting");
    assertThat(rig.soon(calls.get(1_023)).features()).hasSize(1);
    assertThat(rig.requests).hasSize(1);
  }

  @Test
  @Tag("long")
  void aRangeOfTooManyFeaturesIsRefused() {
    rig.replica.apply(
        new Edit.Import(
            "sites",
            LayerKind.POINTS,
            sites(RangeLookup.MAX_FEATURES + 1, () -> anywhere(Space.EARTH, rig.random))));
    assertThatThrownBy(() -> rig.ask(client, Query.within("sites", 1e9), at(0, 0)))
        .hasMessageContaining("limit of 250000 features");
  }

  @Test
  void aFullCellServiceRefusesTheNextSubscriber() {
    List<ScopecastException> refusals = new ArrayList<>();
    Subscription subscription = new Subscription(at(1, 1), null);
    IntStream.rangeClosed(0, CellHost.MAX_SUBSCRIBERS)
        .forEach(i -> rig.host.subscribe(subscription, Sink.of(notice -> {}, refusals::add)));
    rig.run(1);
    assertThat(refusals)
        .extracting(ScopecastException::code)
        .containsExactly(ScopecastException.Code.RESOURCE_EXHAUSTED);
  }

  @Test
  void manySubscribersGetTheirReportsSpreadOverTheIntervalAndEachMissesNothing() {
    Rig crowded = new Rig();
    List<Long> heardAt = new ArrayList<>();
    for (int i = 0; i < 1_000; i++) {
      Scopecast client =
          Scopecast.builder()
              .broadcast()
              .listener(
                  new ClientListener() {
                    @Override
                    public void onInvalidated(int answers) {
                      heardAt.addAll(Collections.nCopies(answers, crowded.loop.nanoTime()));
                    }
                  })
              .simulate(Space.EARTH, CellDirectory.of(crowded), crowded.loop, crowded.random);
      crowded.nearest(client, 7, 7);
    }
    crowded.run(1_300);
    crowded.put("new", 7, 7.01);
    crowded.run(1_000);
    assertThat(heardAt).hasSize(1_000);
    assertThat(
            heardAt.stream()
                .collect(Collectors.groupingBy(at -> at, Collectors.counting()))
                .values())
        .containsExactly(250L, 250L, 250L, 250L);
  }
}
