package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.grpc.ManagedChannel;
import io.scopecast.auth.Credentials;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.emulator.Installation;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.wire.Channels;
import io.scopecast.wire.QueryCodec;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two data servers and two cell services behind the shipped nginx configuration. The data servers
 * have names, and each replacement gets a new address, as in a StatefulSet.
 */
@Timeout(300)
@Tag("long")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RolloutIT {
  private static final int DATA_PORT = 19_001;
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @TempDir static Path folder;
  static Postgres postgres;
  static Daemon nginx;
  static List<Integer> ports;
  static final ServiceProcess[] DATA = new ServiceProcess[2];
  static final ServiceProcess[] CELLS = new ServiceProcess[2];
  static final String[] HOSTS = {"127.0.78.1", "127.0.78.2"};

  @BeforeAll
  static void start() throws Exception {
    ports = Services.freePorts(9);
    postgres = new Postgres(folder);
    for (int i = 0; i < 2; i++) {
      DATA[i] = launchData(i);
      CELLS[i] = launchCell(i);
    }
    for (ServiceProcess service : List.of(DATA[0], DATA[1], CELLS[0], CELLS[1])) {
      service.awaitReady(System.err::println);
    }
    Map<String, String> addresses =
        new HashMap<>(
            Map.of(
                "listen 9000",
                "listen " + local(0),
                "listen 8080",
                "listen " + local(1),
                "map:8080",
                local(8)));
    for (int i = 0; i < 2; i++) {
      addresses.put("cell-" + (i + 1) + ":9000", local(3 + i));
      addresses.put("cell-" + (i + 1) + ":8080", local(5 + i));
      addresses.put("data-" + (i + 1) + ":9001", DATA[i].address());
      addresses.put("data-" + (i + 1) + ":8081", URI.create(DATA[i].url("/")).getAuthority());
    }
    String withDefaults =
        "server { listen "
            + local(2)
            + " http2; location / { grpc_pass "
            + DATA[0].address()
            + "; } }";
    nginx = Nginx.start(folder, ports.get(0), Nginx.shipped(addresses) + withDefaults);
  }

  @AfterAll
  static void stop() throws Exception {
    for (ServiceProcess service : List.of(DATA[0], DATA[1], CELLS[0], CELLS[1])) {
      Services.kill(service);
    }
    nginx.close();
    postgres.close();
  }

  private static String local(int port) {
    return "127.0.0.1:" + ports.get(port);
  }

  private static ServiceProcess launchData(int i) throws IOException {
    Path next =
        Files.write(
            folder.resolve("next"),
            List.of("127.0.0.1 localhost", HOSTS[0] + " data-0", HOSTS[1] + " data-1"));
    Files.move(next, folder.resolve("hosts"), StandardCopyOption.ATOMIC_MOVE);
    return new ServiceProcess(
        Installation.serviceJar("data-server"),
        HOSTS[i],
        DATA_PORT,
        0,
        postgres.settings(),
        ServiceProcess.SHORT_RUN);
  }

  private static ServiceProcess launchCell(int i) throws IOException {
    Map<String, String> settings =
        Map.of(
            "jdk.net.hosts.file",
            folder.resolve("hosts").toString(),
            "scopecast.cell.data-server",
            "data-0:" + DATA_PORT + ",data-1:" + DATA_PORT,
            "scopecast.cell.report-interval",
            "200ms",
            "scopecast.shutdown.delay",
            "1s");
    return new ServiceProcess(
        Installation.serviceJar("cell-service"),
        "127.0.0.1",
        ports.get(3 + i),
        ports.get(5 + i),
        settings,
        ServiceProcess.SHORT_RUN);
  }

  private static HttpResponse<String> send(String method, String url, String body)
      throws IOException, InterruptedException {
    return HTTP.send(
        HttpRequest.newBuilder(URI.create(url))
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private static String health(ServiceProcess service, String name) {
    ManagedChannel channel = Channels.open(service.address(), Credentials.NONE);
    try {
      return io.grpc.health.v1.HealthGrpc.newBlockingStub(channel)
          .check(io.grpc.health.v1.HealthCheckRequest.newBuilder().setService(name).build())
          .getStatus()
          .name();
    } finally {
      channel.shutdownNow();
    }
  }

  @Test
  @Order(1)
  void aLargeImportPassesTheShippedConfigurationAndNginxsDefaultsGiveAReadableError()
      throws Exception {
    Random random = new Random(1);
    Edit large =
        new Edit.Import(
            "sites",
            LayerKind.POINTS,
            sites(40_000, () -> near(Space.EARTH, at(10, 50), 500_000, random)));
    try (ScopecastAdmin shipped = ScopecastAdmin.connect(local(0));
        ScopecastAdmin defaults = ScopecastAdmin.connect(local(2))) {
      assertThatThrownBy(() -> defaults.apply(large))
          .hasMessageContaining("client_max_body_size")
          .hasMessageNotContaining("<html>");
      assertThat(shipped.apply(large).upserted()).isEqualTo(40_000);
      assertThat(shipped.export("sites").features()).hasSize(40_000);
    }
    String padded = Http.point("a", 1, 1) + " ".repeat(2 << 20);
    assertThat(send("PUT", "http://" + local(1) + "/v1/layers/few", padded).statusCode())
        .isEqualTo(200);
    assertThat(send("GET", "http://" + local(1) + "/q/metrics", "").statusCode()).isEqualTo(404);
    assertThat(send("GET", "http://" + local(1) + "/", "").body())
        .startsWith("{\"status\":\"UNAVAILABLE\"");

    var events =
        HTTP.send(
            HttpRequest.newBuilder(URI.create("http://" + local(1) + "/v1/reports?lon=1&lat=1"))
                .build(),
            HttpResponse.BodyHandlers.ofLines());
    try (Stream<String> lines = events.body()) {
      assertThat(lines.filter(line -> line.startsWith("event")).limit(2))
          .containsExactly("event: welcome", "event: report");
    }
  }

  @Test
  @Order(2)
  void replacingEveryServiceInTurnFailsNoQuery() throws Exception {
    ManagedChannel channel = Channels.open(local(0), Credentials.NONE);
    var request = QueryCodec.encode(0, new QueryRequest(Query.nearest("sites"), at(10, 50)));
    AtomicBoolean asking = new AtomicBoolean(true);
    ExecutorService callers = Executors.newCachedThreadPool();
    try (Scopecast client = Scopecast.builder().cacheBytes(0).connect(local(0))) {
      client.moveTo(at(10, 50));
      Eventually.holds(() -> client.nearest("sites"));
      // Only the library tries again by itself.
      List<Callable<Boolean>> ways =
          List.of(
              () -> client.ask(Query.nearest("sites"), Freshness.STRICT).first().isPresent(),
              () -> CellServiceGrpc.newBlockingStub(channel).query(request).hasAnswer(),
              () ->
                  send("GET", "http://" + local(1) + "/v1/layers/sites/nearest?lon=10&lat=50", "")
                          .statusCode()
                      == 200);
      List<Future<Integer>> counts =
          ways.stream()
              .map(
                  way ->
                      callers.submit(
                          () -> {
                            int count = 0;
                            for (; asking.get() && count < 100_000; count++) {
                              assertThat(way.call()).isTrue();
                              Thread.sleep(10);
                            }
                            return count;
                          }))
              .toList();

      for (int i : List.of(0, 1, 0)) {
        DATA[i].close();
        HOSTS[i] += "0";
        DATA[i] = launchData(i).awaitReady(System.err::println);
      }
      for (int i : List.of(1, 0)) {
        CELLS[i].process().toHandle().destroy();
        await()
            .pollInterval(Duration.ofMillis(20))
            .until(() -> health(CELLS[i], "").equals("NOT_SERVING"));
        CELLS[i].close();
        CELLS[i] = launchCell(i).awaitReady(System.err::println);
        // As minReadySeconds does. nginx tries a failed server again after one to two seconds.
        Thread.sleep(2_000);
      }
      asking.set(false);
      for (Future<Integer> count : counts) {
        assertThat(count.get()).isGreaterThan(10);
      }
    } finally {
      callers.shutdownNow();
      channel.shutdownNow();
    }
  }

  @Test
  @Order(3)
  void grpcHealthFollowsReadinessAndTheProxySaysWhenNoServerIsLeft() throws Exception {
    assertThat(health(CELLS[0], "scopecast.v1.CellService")).isEqualTo("SERVING");
    Services.kill(DATA[0]);
    Services.kill(DATA[1]);

    Eventually.holds(
        () ->
            assertThat(send("GET", CELLS[0].url("/q/health/ready"), "").statusCode())
                .isEqualTo(503));
    assertThat(
            Stream.of("", "scopecast.v1.CellService", "liveness")
                .map(name -> health(CELLS[0], name)))
        .containsExactly("NOT_SERVING", "NOT_SERVING", "SERVING");
    try (ScopecastAdmin admin = ScopecastAdmin.connect(local(0))) {
      assertThatThrownBy(admin::layers).hasMessage("the proxy cannot reach any server");
    }
  }
}
