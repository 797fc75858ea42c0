package io.scopecast.cli;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scopecast.emulator.MetricsEndpoint;
import io.scopecast.serverwire.Tokens;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import picocli.CommandLine.Option;

/** Where a command that runs for long serves its metrics. */
final class MetricsOptions {
  @Option(
      names = "--metrics-port",
      paramLabel = "PORT",
      description = "The port for Prometheus metrics; 0 picks a free one.")
  private int port;

  @Option(
      names = "--metrics-host",
      paramLabel = "HOST",
      description = "Their address. Beyond loopback, SCOPECAST_AUTH_READ_TOKENS must guard them.")
  private String host = "127.0.0.1";

  MetricsEndpoint serve(PrometheusMeterRegistry registry) throws IOException {
    String readers = System.getenv().getOrDefault("SCOPECAST_AUTH_READ_TOKENS", "");
    Tokens tokens =
        new Tokens(readers.isEmpty() ? List.of() : List.of(readers.split(",", -1)), List.of());
    if (tokens.wouldExpose(host)) {
      throw new IllegalArgumentException(
          "serving metrics on " + host + " needs SCOPECAST_AUTH_READ_TOKENS");
    }
    return new MetricsEndpoint(
        registry, new InetSocketAddress(InetAddress.getAllByName(host)[0], port), tokens);
  }
}
