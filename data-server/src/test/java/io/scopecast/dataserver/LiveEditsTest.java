package io.scopecast.dataserver;

import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.core.internal.follow.Claim;
import io.scopecast.core.internal.follow.ClaimReply;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.protocol.LayerSet;
import io.scopecast.serving.Caller;
import io.scopecast.testkit.VirtualLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Conditions, expiry and followers, on both databases. */
class LiveEditsTest {
  private static final int RETAINED = 8;
  private static final Duration LEASE = Duration.ofMinutes(5);

  @TempDir Path temp;
  private final List<Database> open = new ArrayList<>();
  private final String name = TestPostgres.createDatabase("template1");

  @AfterEach
  void closeAll() throws IOException {
    for (Database database : open) {
      database.close();
    }
    open.clear();
  }

  private Replica start(String kind) {
    open.add(
        kind.equals("sqlite")
            ? Database.sqlite(temp)
            : Database.postgres(TestPostgres.url("postgres", name), "postgres", "", null));
    return new Replica(
        S2Grid.DEFAULT,
        new SqlStore(open.get(open.size() - 1), 10),
        new VirtualLoop(),
        new Replica.Settings(Duration.ofMillis(100), RETAINED));
  }

  private static ClaimReply hold(
      FollowedLayers layers, String follower, String source, Duration lease) {
    return layers.hold(
        new Claim(
            "a", source, new Checkpoint(follower, "", ""), lease, Duration.ofSeconds(30), false),
        Duration.ZERO);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void aConditionHoldsExactlyIfNoLaterRevisionTouchedTheFeature(String kind) {
    Replica replica = start(kind);
    replica.apply(new Edit.CreateLayer("a", LayerKind.POINTS));
    Random random = new Random(1);
    Map<String, Long> touched = new HashMap<>();
    Set<String> present = new HashSet<>();
    for (int i = 0; i < 200; i++) {
      String id = "f" + random.nextInt(12);
      long head = replica.version().revision();
      long since = Math.max(1, head - random.nextInt(2 * RETAINED));
      boolean deletes = present.contains(id) && random.nextInt(3) == 0;
      Edit.Batch edit = deletes ? Edit.delete("a", id) : Edit.put("a", site(id, i % 90, i / 90));
      // Of a feature that is not there, the store forgets with its log.
      boolean holds =
          touched.getOrDefault(id, 0L) <= since
              && (present.contains(id) || since >= head - RETAINED);

      assertThat(catchThrowable(() -> replica.apply(edit.ifUnchangedSince(since))) == null)
          .as("step " + i)
          .isEqualTo(holds);

      touched.put(id, replica.apply(edit).version().revision());
      assertThat(touched.get(id)).isEqualTo(head + 1);
      present.add(id);
      present.removeIf(each -> deletes && each.equals(id));
    }
  }

  @Test
  void ofThreeReplicasOneDeletesWhatHasExpired() {
    List<Replica> replicas = List.of(start("postgres"), start("postgres"), start("postgres"));
    replicas.get(0).apply(new Edit.Import("a", LayerKind.POINTS, List.of(site("stays", 1, 1))));
    replicas.get(0).apply(Edit.put("a", site("goes", 2, 2)).withLifetime(Duration.ofMillis(1)));
    // A write that changes nothing makes each catch up.
    replicas.forEach(replica -> replica.apply(Edit.delete("a")));

    List<CompletableFuture<Boolean>> tries =
        replicas.stream()
            .map(
                replica ->
                    CompletableFuture.supplyAsync(
                        replica::expire, task -> new Thread(task).start()))
            .toList();

    assertThat(tries.stream().map(CompletableFuture::join))
        .containsExactlyInAnyOrder(true, false, false);
    assertThat(replicas)
        .allMatch(
            replica ->
                replica.version().revision() == 3 && replica.export("a").features().size() == 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void aLifetimeOutlastsARestart(String kind) throws IOException {
    Replica first = start(kind);
    first.apply(new Edit.CreateLayer("a", LayerKind.POINTS));
    first.apply(Edit.put("a", site("goes", 2, 2)).withLifetime(Duration.ofMillis(1)));
    first.apply(Edit.put("a", site("stays", 1, 1)).withLifetime(Duration.ofHours(1)));
    closeAll();
    Replica second = start(kind);

    assertThat(List.of(second.expire(), second.expire())).containsExactly(true, false);
    assertThat(second.export("a").features()).extracting(Feature::id).containsExactly("stays");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void onlyTheHolderWritesAndOnlyFromTheStoredCheckpoint(String kind) {
    Replica replica = start(kind);
    FollowedLayers layers = new FollowedLayers(open.get(0), replica, new SimpleMeterRegistry());
    Edit edit = new Edit.Import("a", LayerKind.POINTS, List.of(site("x", 1, 1)));
    assertThat(hold(layers, "one", "feed", LEASE)).isEqualTo(new ClaimReply(true, "feed", ""));
    replica.apply(edit, new Checkpoint("one", "", "1"), LayerSet.ALL);
    replica.apply(edit, new Checkpoint("one", "1", "2"), LayerSet.ALL);

    assertThat(layers.layers(Caller.WRITER).get(0).following().age())
        .isGreaterThanOrEqualTo(Duration.ofSeconds(29));
    assertThat(hold(layers, "two", "other", LEASE)).isEqualTo(new ClaimReply(false, "feed", ""));
    assertThatThrownBy(() -> replica.apply(edit, new Checkpoint("one", "1", "3"), LayerSet.ALL))
        .hasMessageContaining("no longer where");
    assertThatThrownBy(() -> replica.apply(new Edit.DropLayer("a")))
        .hasMessageContaining("follows feed");

    hold(layers, "one", "feed", Duration.ZERO);
    assertThat(hold(layers, "two", "feed", Duration.ZERO).checkpoint()).isEqualTo("2");
    assertThatThrownBy(() -> replica.apply(edit, new Checkpoint("one", "2", "3"), LayerSet.ALL))
        .hasMessageContaining("no longer where");

    replica.apply(Edit.delete("a", "x"));
    assertThat(hold(layers, "two", "feed", LEASE).checkpoint()).isEmpty();
  }
}
