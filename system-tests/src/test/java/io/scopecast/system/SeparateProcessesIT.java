package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Answer;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.testkit.BruteForce;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class SeparateProcessesIT {
  @TempDir static Path folder;
  static ServiceProcess dataServer;
  static ServiceProcess cellService;
  static ScopecastAdmin admin;

  @BeforeAll
  static void start() throws Exception {
    dataServer = Services.dataServer(folder, 0);
    cellService = Services.cellService(dataServer);
    admin = ScopecastAdmin.connect(dataServer.address());
  }

  @AfterAll
  static void stop() {
    admin.close();
    cellService.close();
    dataServer.close();
  }

  private static void importGrid(String layer) {
    List<Feature> grid =
        IntStream.range(0, 100).mapToObj(i -> site("s" + i, i / 10, i % 10)).toList();
    admin.apply(new Edit.Import(layer, LayerKind.POINTS, grid));
  }

  private static Answer nearest(
      Scopecast client, String layer, double lon, double lat, Freshness freshness) {
    client.moveTo(at(lon, lat));
    return client.ask(Query.nearest(layer), freshness);
  }

  @Test
  void aNearerSiteReplacesTheCachedAnswerAndAFarEntryIsStillAHit() throws IOException {
    importGrid("sites");
    try (Scopecast client = Scopecast.connect(cellService.address())) {
      nearest(client, "sites", 7, 7, Freshness.STRICT);
      assertThat(nearest(client, "sites", 2.3, 2, Freshness.STRICT).first())
          .contains(site("s22", 2, 2));
      assertThat(client.nearest("sites").fromCache()).isTrue();

      long revision = admin.apply(Edit.put("sites", site("nearer", 2.31, 2))).version().revision();
      await("the edit")
          .untilAsserted(
              () -> assertThat(client.nearest("sites").first()).contains(site("nearer", 2.31, 2)));
      Answer far = nearest(client, "sites", 7, 7, Freshness.STRICT);
      assertThat(far.fromCache()).isTrue();
      assertThat(far.revision()).isEqualTo(revision);

      assertThat(Services.metric(cellService, "scopecast_cell_subscribers")).isPositive();
      assertThat(Services.metric(cellService, "scopecast_cell_report_bytes_count")).isPositive();
      assertThat(Services.metric(cellService, "scopecast_cell_query_seconds_count"))
          .isGreaterThanOrEqualTo(3);
      assertThat(Services.metric(dataServer, "scopecast_data_query_seconds_count"))
          .isGreaterThanOrEqualTo(3);
      assertThat(Services.metric(dataServer, "scopecast_data_revision")).isEqualTo(revision);
    }
  }

  @Test
  void eachServiceHasItsHalfOfTheHttpApi() throws Exception {
    String put = "PUT /v1/layers/halves";
    String ask = "GET /v1/layers/halves/nearest?lon=0&lat=0";
    assertThat(Http.send(cellService, put, Http.point("a", 1, 1)).code()).isEqualTo(404);
    assertThat(Http.send(dataServer, put, Http.point("a", 1, 1)).code()).isEqualTo(200);
    assertThat(Http.send(dataServer, ask, "").code()).isEqualTo(404);
    await()
        .until(
            () -> Http.send(cellService, ask, "").json().at("/features/0/id").asText().equals("a"));
  }

  @Test
  void manyThreadsShareOneClient() {
    importGrid("shared");
    try (Scopecast client = Scopecast.connect(cellService.address())) {
      List<Feature> sites = admin.export("shared").features();
      List<CompletableFuture<Answer>> answers =
          IntStream.range(0, 600)
              .parallel()
              .mapToObj(
                  i -> {
                    client.moveTo(at(2.499 + i % 3 * 0.001_1, 2.499 + i % 2 * 0.003));
                    return client.askAsync(Query.nearest("shared"));
                  })
              .toList();
      for (CompletableFuture<Answer> future : answers) {
        Answer answer = future.join();
        assertThat(answer.features())
            .isEqualTo(
                BruteForce.answer(Space.EARTH, sites, Query.nearest("shared"), answer.position()));
      }
    }
  }

  @Test
  void cachesOutliveACrashOfTheDataServer() throws Exception {
    importGrid("lasting");
    Scopecast.Builder patient = Scopecast.builder().timeout(Duration.ofSeconds(60));
    try (Scopecast client = patient.connect(cellService.address())) {
      Answer before = nearest(client, "lasting", 7, 7, Freshness.STRICT);
      Services.kill(dataServer);
      await()
          .untilAsserted(
              () ->
                  assertThatThrownBy(() -> Services.get(cellService.url("/q/health/ready")))
                      .hasMessageContaining("503"));
      dataServer = Services.dataServer(folder, Services.portOf(dataServer));

      Answer after = client.ask(Query.nearest("lasting"), Freshness.STRICT);
      assertThat(after.fromCache()).isTrue();
      assertThat(after.version().epoch()).isNotEqualTo(before.version().epoch());
    }
  }
}
