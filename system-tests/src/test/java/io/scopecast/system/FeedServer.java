package io.scopecast.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Plays a feed on loopback, with ETags. */
final class FeedServer implements AutoCloseable {
  final List<String> requests = new CopyOnWriteArrayList<>();

  private final Map<String, String> bodies = new ConcurrentHashMap<>();
  private final HttpServer server;

  FeedServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            String name = exchange.getRequestURI().getPath().substring(1);
            String body = bodies.get(name);
            String tag = "\"" + Objects.hashCode(body) + "\"";
            int status =
                body == null
                    ? 404
                    : tag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"))
                        ? 304
                        : 200;
            requests.add(name + " " + status);
            exchange.getResponseHeaders().add("ETag", tag);
            exchange.sendResponseHeaders(status, status == 200 ? 0 : -1);
            if (status == 200) {
              exchange.getResponseBody().write(body.getBytes(UTF_8));
            }
          }
        });
    server.start();
  }

  /** Single quotes stand for double ones. Returns the URL. */
  String put(String name, String body) {
    bodies.put(name, body.replace('\'', '"'));
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/" + name;
  }

  String putGbfs(String name, int ttl, String data) {
    return put(name, "{'last_updated': 1, 'ttl': " + ttl + ", 'data': " + data + "}");
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
