package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Answer;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.client.Watch;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.query.Query;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Malformed URLs, and gRPC calls that are made to the HTTP port. */
@Timeout(20)
class MistakenRequestsIT {
  private static final String HEADERS = "Host: localhost\r\nConnection: close\r\n";

  @TempDir static Path folder;
  static ServiceProcess server;
  static String httpAddress;
  static String advice;

  @BeforeAll
  static void start() throws Exception {
    // Neither mistake may be taken for a lack of a token.
    server =
        Services.start(
            "deploy/standalone",
            0,
            Map.of(
                "scopecast.data.dir", folder.toString(),
                "scopecast.auth.read-tokens", "r".repeat(32),
                "scopecast.auth.write-tokens", "w".repeat(32)));
    httpAddress = URI.create(server.url("/")).getAuthority();
    advice =
        "%s is the server's HTTP port; use its gRPC port, which is %d"
            .formatted(httpAddress, Services.portOf(server));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static void assertRefused(String target, String headers, int code, String cause)
      throws IOException {
    String response = Http.exchange(server, "GET " + target + " HTTP/1.1\r\n" + headers + "\r\n");
    assertThat(response)
        .containsPattern("^HTTP/1.[01] " + code)
        .containsIgnoringCase("Content-Type: application/json");
    JsonNode error = new ObjectMapper().readTree(response.substring(response.indexOf("\r\n\r\n")));
    assertThat(error.path("status").asText()).isEqualTo("INVALID_ARGUMENT");
    assertThat(error.path("message").asText()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {
        "/v1/layers/%zz,at character 12: malformed escape",
        "/v1/layers/a%,malformed escape",
        "/v1/layers?where=fee=100%,malformed escape",
        "/v1/layers?where=name=\"a\",at character 23: illegal character in query",
        "/v1/layers?where=beds>1,must be percent-encoded",
        "/v1/layers?where=a=1 and b=2,%20 for a space",
        "/v1/layers/a b,%20 for a space",
        "/q/health?%,malformed escape",
        "/%zz,malformed escape",
        "v1/layers,must start with '/'",
        "?a=1,must start with '/'"
      })
  void aMalformedUrlGetsAJsonError(String target, String cause) throws IOException {
    assertRefused(target, HEADERS, 400, cause);
  }

  @Test
  void whatIsTooLongOrLacksAHostGetsAJsonError() throws IOException {
    assertRefused("/v1/layers?where=" + "a".repeat(5_000), HEADERS, 414, "the URL is too long");
    assertRefused("/v1/layers", HEADERS + "A: " + "a".repeat(21_000) + "\r\n", 431, "too long");
    assertRefused("/v1/layers", HEADERS + "no header\r\n", 400, "a header is malformed");
    assertRefused("/v1/layers", "Connection: close\r\n", 400, "Host header");
  }

  @Test
  void anUnreadableRequestAfterASoundOneGetsItToo() throws IOException {
    String request = "GET %s HTTP/1.1\r\nHost: localhost\r\n\r\n";
    assertThat(Http.exchange(server, request.formatted("/q/health") + request.formatted("/a b")))
        .containsSubsequence(" 200 OK", " 400 Bad Request", "INVALID_ARGUMENT");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "layers",
        "import @airports.csv --layer a",
        "export --layer a",
        "put --layer a --id b --lon 1 --lat 2",
        "delete --layer a --id b",
        "query nearest --layer a --lon 1 --lat 2",
        "emulate --layer a"
      })
  void aCommandSaysThatItWasGivenTheHttpPort(String command) {
    Command result = CommandIT.run(command + " --server=" + httpAddress);
    assertThat(result.err()).contains(advice);
    assertThat(result.status()).isOne();
  }

  @Test
  void theLibrariesSaySoWithoutWaitingForTheirTimeouts() throws Exception {
    try (ScopecastAdmin admin = ScopecastAdmin.connect(httpAddress);
        Scopecast client = Scopecast.builder().timeout(Duration.ofHours(1)).connect(httpAddress)) {
      assertThatThrownBy(admin::layers).hasMessage(advice);
      client.moveTo(at(1, 2));
      assertThatThrownBy(() -> client.nearest("a")).hasMessage(advice);
      CompletableFuture<String> heard = new CompletableFuture<>();
      client.watch(
          Query.nearest("a"),
          Freshness.bounded(Duration.ofSeconds(1)),
          new Watch.Listener() {
            @Override
            public void onAnswer(Answer answer) {
              heard.complete("an answer");
            }

            @Override
            public void onStale(ScopecastException cause) {
              heard.complete(cause.getMessage());
            }

            @Override
            public void onError(ScopecastException failure) {
              heard.complete(failure.getMessage());
            }
          });
      assertThat(heard.get()).isEqualTo(advice);
    }
  }

  @Test
  void aServerThatSpeaksOnlyHttp1IsRecognised() throws Exception {
    try (ServerSocket web = new ServerSocket(0, 0, InetAddress.getByName("127.0.0.1"));
        ScopecastAdmin admin = ScopecastAdmin.connect("127.0.0.1:" + web.getLocalPort())) {
      CompletableFuture<?> call = CompletableFuture.runAsync(admin::layers);
      try (Socket caller = web.accept();
          OutputStream reply = caller.getOutputStream()) {
        reply.write("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(UTF_8));
        assertThatThrownBy(call::get).hasMessageContaining("is an HTTP port");
      }
    }
  }
}
