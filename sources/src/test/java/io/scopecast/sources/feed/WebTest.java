package io.scopecast.sources.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(30)
class WebTest {
  @TempDir Path temp;
  private final List<HttpServer> servers = new ArrayList<>();
  private final List<String> keys = new CopyOnWriteArrayList<>();

  @AfterEach
  void stop() {
    servers.forEach(server -> server.stop(0));
  }

  private URI serve(HttpHandler handler) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          keys.add("" + exchange.getRequestHeaders().getFirst("X-Key"));
          handler.handle(exchange);
        });
    server.start();
    servers.add(server);
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/feed?key=s3cr");
  }

  private URI serve(int status, String header, String value) throws IOException {
    return serve(
        exchange -> {
          exchange.getResponseHeaders().add(header, value);
          exchange.sendResponseHeaders(status, -1);
          exchange.close();
        });
  }

  private void get(URI url) throws Exception {
    new Web(url, List.of("X-Key: 1"), 1 << 20, Duration.ofSeconds(2))
        .get(url, Map.of(), temp.resolve("body"));
  }

  @Test
  void keysGoOnlyToTheSiteThatWasNamed() throws Exception {
    get(serve(302, "Location", serve(200, "A", "b").toString()));

    assertThat(keys).containsExactly("1", "null");
  }

  @Test
  void keysForALinkInALocalFileDoNotFollowItsRedirect() throws Exception {
    URI link = serve(302, "Location", serve(200, "A", "b").toString());
    new Web(null, List.of("X-Key: 1")).get(link, Map.of(), temp.resolve("body"));
    assertThat(keys).containsExactly("1", "null");
  }

  @Test
  void aMistakenUrlIsNotQuoted() {
    for (String url :
        List.of(
            "http://ann:s3cr@my_feed/",
            "http://ann:s3cr/t@feed/",
            "ftp://ann:s3cr@feed/",
            "http://ann:s3cr^@feed/")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Web.resolve(null, url))
          .withMessageNotContaining("s3cr");
    }
  }

  @Test
  void aRedirectLeadsOnlyToTheWebAndNotForEver() {
    assertThatThrownBy(() -> get(serve(302, "Location", temp.toUri().toString())))
        .hasMessageContaining("only HTTP and HTTPS");
    assertThatThrownBy(() -> get(serve(302, "Location", "/again")))
        .hasMessageContaining("302 too many times");
  }

  @Test
  void aReplyThatIsEndlessOrStallsIsGivenUp() throws IOException {
    URI endless =
        serve(
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              while (true) {
                exchange.getResponseBody().write(new byte[1 << 16]);
              }
            });
    URI stalled = serve(exchange -> exchange.sendResponseHeaders(200, 10));

    assertThatThrownBy(() -> get(endless))
        .hasMessageContaining("over the limit of 1 MB")
        .hasMessageNotContaining("s3cr");
    assertThatThrownBy(() -> get(stalled))
        .hasMessageContaining("no complete reply came within 2 s");
  }

  @Test
  void retryAfterIsKeptInSecondsOrAsADate() throws IOException {
    for (String time :
        List.of(
            "600",
            DateTimeFormatter.RFC_1123_DATE_TIME.format(
                Instant.now().plusSeconds(600).atOffset(ZoneOffset.UTC)))) {
      URI url = serve(429, "Retry-After", time);
      Web web = new Web(url, List.of());

      assertThatThrownBy(() -> web.get(url, Map.of(), temp.resolve("body")))
          .isInstanceOf(IOException.class)
          .hasMessageContaining("429");
      assertThat(web.quietTime()).isBetween(Duration.ofSeconds(560), Duration.ofSeconds(600));
    }
  }
}
