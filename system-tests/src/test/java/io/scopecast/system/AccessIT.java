package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.sites;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Status;
import io.scopecast.auth.Credentials;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Answer;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.client.Watch;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(180)
class AccessIT {
  private static final String READ = "read-3f9a1c";
  private static final String WRITE = "write-77b2e0";
  private static final Set<String> WRITES =
      Set.of(
          "CreateLayer", "DropLayer", "EditFeatures", "ChangeFeatures", "ImportLayer", "HoldLayer");
  private static final List<String> LOG = new CopyOnWriteArrayList<>();

  @TempDir static Path folder;
  static ServiceProcess server;

  @BeforeAll
  static void start() throws Exception {
    Map<String, String> settings =
        Map.of(
            "scopecast.data.dir",
            folder.resolve("data").toString(),
            "scopecast.auth.read-tokens",
            "other," + READ,
            "scopecast.auth.write-tokens",
            WRITE,
            "quarkus.log.level",
            "INFO");
    server = Services.launch("deploy/standalone", 0, settings).awaitReady(LOG::add);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static Status.Code call(String method, String token) throws Exception {
    return Rpcs.call(server, method, token, com.google.protobuf.Empty.getDefaultInstance());
  }

  private static int get(String route, String token) throws IOException {
    var request = (HttpURLConnection) URI.create(server.url(route)).toURL().openConnection();
    if (token != null) {
      request.setRequestProperty("Authorization", "Bearer " + token);
    }
    return request.getResponseCode();
  }

  @Test
  void aWatchWhoseTokenIsRefusedEndsAndSaysWhy() throws Exception {
    CompletableFuture<ScopecastException> ended = new CompletableFuture<>();
    try (Scopecast client =
        Scopecast.builder()
            .credentials(Credentials.NONE.withToken("wrong"))
            .connect(server.address())) {
      client.moveTo(Position.ofLonLat(0, 0));
      client.watch(
          Query.nearest("any"),
          new Watch.Listener() {
            @Override
            public void onAnswer(Answer answer) {
              ended.completeExceptionally(new AssertionError("answered with " + answer));
            }

            @Override
            public void onError(ScopecastException failure) {
              ended.complete(failure);
            }
          });

      assertThat(ended.get().code()).isEqualTo(ScopecastException.Code.UNAUTHENTICATED);
    }
  }

  @Test
  void everyRpcButHealthNeedsATokenAndEveryWriteAWriteToken() throws Exception {
    List<String> methods = Rpcs.methods(server, READ);
    assertThat(methods).filteredOn(method -> method.startsWith("scopecast.v1.")).hasSize(15);
    for (String method : methods) {
      boolean open = method.startsWith("grpc.health.");
      boolean writes = WRITES.contains(method.substring(method.indexOf('/') + 1));
      assertThat(call(method, null) == Status.Code.UNAUTHENTICATED)
          .as(method + " without a token")
          .isEqualTo(!open);
      assertThat(call(method, READ + "x") == Status.Code.UNAUTHENTICATED)
          .as(method + " with a wrong token")
          .isEqualTo(!open);
      assertThat(call(method, READ) == Status.Code.PERMISSION_DENIED)
          .as(method + " with a read token")
          .isEqualTo(writes);
      assertThat(call(method, WRITE))
          .as(method)
          .isNotIn(Status.Code.UNAUTHENTICATED, Status.Code.PERMISSION_DENIED);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/q/health,200,200",
    "/q/health/live,200,200",
    "/q/health/ready,200,200",
    "/q/health/started,200,200",
    "/q/health/well,401,200",
    "/q/health/group,401,200",
    "/q/metrics,401,200",
    "/q/metrics/prometheus,401,200",
    "/,200,200",
    "/map/main.js,200,200",
    "/map/fleet,401,200",
    "/map/cells,401,200",
    "/map/encodings,401,400",
    "/q/unknown,401,404"
  })
  void everyRouteButTheProbesAndThePageNeedsAToken(String route, int without, int with)
      throws IOException {
    assertThat(List.of(get(route, null), get(route, "wrong"), get(route, READ)))
        .containsExactly(without, without, with);
  }

  @Test
  void everyHttpOperationNeedsATokenAndEveryWriteAWriteToken() throws Exception {
    List<String> operations =
        new ArrayList<>(
            Http.operations(
                Http.send(server, "GET /v1/openapi.json", "", "Authorization", "Bearer " + READ)
                    .json()));
    operations.add("PUT /map/fleet");
    assertThat(operations).hasSize(17);
    for (String operation : operations) {
      String line = operation.replaceAll("\\{\\w+}", "x");
      assertThat(Http.send(server, line, "").code()).as(line).isEqualTo(401);
      assertThat(Http.send(server, line, "", "Authorization", "Bearer " + READ).code() == 403)
          .as(line)
          .isEqualTo(!line.startsWith("GET") && !line.endsWith("/within"));
      Http.Reply allowed = Http.send(server, line, "", "Authorization", "Bearer " + WRITE);
      assertThat(allowed.code()).as(line).isIn(200, 400, 404);
      assertThat(allowed.json().path("message").asText()).as(line).doesNotContain("no such route");
    }
  }

  @Test
  void tokensAndPositionsStayOutOfLogsAndMetrics() throws IOException {
    try (ScopecastAdmin admin =
            ScopecastAdmin.connect(server.address(), Credentials.NONE.withToken(WRITE));
        Scopecast client =
            Scopecast.builder()
                .credentials(Credentials.NONE.withToken(READ))
                .connect(server.address());
        Scopecast stranger = Scopecast.connect(server.address())) {
      admin.apply(new Edit.Import("sites", LayerKind.POINTS, sites(1, 1)));
      List.of(client, stranger).forEach(each -> each.moveTo(at(12.34567, 45.67891)));
      assertThat(client.nearest("sites").features()).hasSize(1);
      assertThatThrownBy(() -> client.zones("sites")).hasMessageContaining("holds points");
      assertThatThrownBy(() -> stranger.nearest("sites"))
          .hasMessage("a valid bearer token is required");
    }
    var request = URI.create(server.url("/q/metrics")).toURL().openConnection();
    request.setRequestProperty("Authorization", "Bearer " + READ);
    assertThat(new String(request.getInputStream().readAllBytes(), UTF_8) + LOG)
        .contains("scopecast_refusals_total")
        .doesNotContain(READ, WRITE, "12.34567", "45.67891");
  }

  @Test
  void listeningBeyondLoopbackWithoutATokenIsRefused() {
    assertThat(
            CommandIT.run(
                    "serve --host 0.0.0.0 --port 0 --http-port 0 --data " + folder.resolve("open"))
                .err())
        .contains("would let anyone read and write", "SCOPECAST_AUTH_ALLOW_OPEN");
  }
}
