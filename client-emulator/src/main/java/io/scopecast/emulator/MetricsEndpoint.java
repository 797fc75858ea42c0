package io.scopecast.emulator;

import com.sun.net.httpserver.HttpServer;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scopecast.serverwire.Tokens;
import java.io.IOException;
import java.net.InetSocketAddress;

/** Serves a registry to Prometheus at {@code /q/metrics}, as the services do. */
public final class MetricsEndpoint implements AutoCloseable {
  private final HttpServer server;

  public MetricsEndpoint(
      PrometheusMeterRegistry registry, InetSocketAddress address, Tokens tokens) {
    try {
      server = HttpServer.create(address, 0);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "cannot serve metrics on "
              + address.getHostString()
              + ":"
              + address.getPort()
              + ": "
              + e.getMessage(),
          e);
    }
    server.createContext(
        "/q/metrics",
        exchange -> {
          try (exchange) {
            if (tokens.roleOf(exchange.getRequestHeaders().getFirst("Authorization"))
                == Tokens.Role.NONE) {
              exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
              exchange.sendResponseHeaders(401, -1);
              return;
            }
            exchange
                .getResponseHeaders()
                .set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.sendResponseHeaders(200, 0);
            registry.scrape(exchange.getResponseBody());
          }
        });
    server.start();
  }

  public String url() {
    InetSocketAddress address = server.getAddress();
    return "http://" + address.getHostString() + ":" + address.getPort() + "/q/metrics";
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
