package io.scopecast.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.cli.ServiceProcess;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class CrossOriginIT {
  @TempDir static Path temp;
  static ServiceProcess server;

  @BeforeAll
  static void start() throws Exception {
    server =
        Services.start(
            "deploy/standalone",
            0,
            Map.of(
                "scopecast.data.dir",
                temp.toString(),
                "scopecast.auth.write-tokens",
                "w",
                "scopecast.auth.allowed-origins",
                "https://App.example:443/,http://localhost:5173"));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @ParameterizedTest
  @CsvSource({
    "https://app.example, GET, /v1/layers, w, 200, true",
    "https://app.example, GET, /v1/layers, wrong, 401, true",
    "http://localhost:5173, GET, /v1/layers/x/nearest, w, 400, true",
    "https://app.example, ask GET, /v1/reports, none, 204, true",
    "https://app.example, ask POST, /v1/layers/x/within, none, 204, true",
    "https://app.example, ask POST, /v1/layers/x/features, none, 403, false",
    "https://app.example, DELETE, /v1/layers/x, w, 403, false",
    "https://app.example, GET, /q/metrics, w, 200, false",
    "https://app.example.org, GET, /v1/layers, w, 200, false",
    "http://app.example, ask GET, /v1/layers, none, 403, false",
    "null, ask GET, /v1/layers, none, 403, false"
  })
  void onlyTheNamedOriginsMayReadAndNoneMayWrite(
      String origin, String method, String path, String token, int status, boolean isReadable)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(server.url(path)))
            .header("Origin", origin)
            .header("Authorization", "Bearer " + token);
    if (method.startsWith("ask ")) {
      request.header("Access-Control-Request-Method", method.substring(4));
    }

    HttpResponse<Void> response =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .build()
            .send(
                request
                    .method(
                        method.startsWith("ask ") ? "OPTIONS" : method,
                        HttpRequest.BodyPublishers.noBody())
                    .build(),
                HttpResponse.BodyHandlers.discarding());

    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(response.headers().allValues("Access-Control-Allow-Origin"))
        .isEqualTo(isReadable ? List.of(origin) : List.of());
  }
}
