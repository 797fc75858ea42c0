package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The primary is lost under writes, and its standby takes over. */
@Timeout(180)
@Tag("long")
class PromotionIT {
  private static final Query NEAREST = Query.nearest("sites");

  @TempDir Path folder;

  private static String strictAnswer(Scopecast client) {
    return client.ask(NEAREST, Freshness.STRICT).first().orElseThrow().id();
  }

  @Test
  void aSynchronousStandbyHasEveryAcknowledgedWriteAndClientsKeepTheirCaches() throws Exception {
    try (PrimaryAndStandby database = new PrimaryAndStandby(folder, true);
        ServiceProcess server = Services.start("deploy/standalone", 0, database.settings());
        ScopecastAdmin admin = ScopecastAdmin.connect(server.address());
        Scopecast client = Scopecast.connect(server.address())) {
      admin.apply(new Edit.Import("quiet", LayerKind.POINTS, sites(1, 1)));
      admin.apply(new Edit.CreateLayer("sites", LayerKind.POINTS));
      client.moveTo(at(1, 1));
      client.nearest("quiet");
      List<Feature> acknowledged = new CopyOnWriteArrayList<>();
      AtomicBoolean writing = new AtomicBoolean(true);
      CompletableFuture<Void> writer =
          CompletableFuture.runAsync(
              () -> {
                for (int i = 0; writing.get() && i < 100_000; i++) {
                  Feature site = site("s" + i, i % 90, 2);
                  try {
                    admin.apply(Edit.put("sites", site));
                    acknowledged.add(site);
                  } catch (ScopecastException e) {
                    assertThat(e.code()).isEqualTo(ScopecastException.Code.UNAVAILABLE);
                  }
                }
              },
              task -> new Thread(task).start());

      Eventually.holds(() -> assertThat(acknowledged).hasSizeGreaterThan(20));
      database.killPrimaryAndPromote();
      int before = acknowledged.size();
      Eventually.holds(() -> assertThat(acknowledged).hasSizeGreaterThan(before + 20));
      writing.set(false);

      writer.join();
      assertThat(admin.export("sites").features()).containsAll(acknowledged);
      assertThat(client.ask(Query.nearest("quiet"), Freshness.STRICT).fromCache()).isTrue();
    }
  }

  @Test
  void aClientThatSawCommitsWhichTheStandbyLacksIsResetEvenOnceTheRevisionsMatchAgain()
      throws Exception {
    try (PrimaryAndStandby database = new PrimaryAndStandby(folder, false);
        ServiceProcess data = Services.start("data-server", 0, database.settings());
        ServiceProcess cell = Services.cellService(data);
        ScopecastAdmin admin = ScopecastAdmin.connect(data.address());
        Scopecast online = Scopecast.connect(cell.address());
        Scopecast away = Scopecast.connect(cell.address())) {
      admin.apply(new Edit.Import("sites", LayerKind.POINTS, List.of(site("kept", 1, 1))));
      database.awaitStandby();
      database.cutReplication();
      long lost = admin.apply(Edit.put("sites", site("lost", 2, 2))).version().revision();
      List<String> watched = new CopyOnWriteArrayList<>();
      for (Scopecast client : List.of(online, away)) {
        client.moveTo(at(2, 2));
        assertThat(strictAnswer(client)).isEqualTo("lost");
      }
      online.watch(NEAREST, answer -> watched.add(answer.first().orElseThrow().id()));
      away.goOffline();

      database.killPrimaryAndPromote();
      // This write is far away, so no report of it would touch the lost answer.
      Eventually.holds(
          () ->
              assertThat(admin.apply(Edit.put("sites", site("far", 100, 50))).version().revision())
                  .isEqualTo(lost));

      away.goOnline();
      assertThat(strictAnswer(away)).isEqualTo("kept");
      Eventually.holds(() -> assertThat(watched).containsExactly("lost", "kept"));
    }
  }
}
