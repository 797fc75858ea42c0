package io.scopecast.cli;

import io.scopecast.core.ScopecastException;
import io.scopecast.emulator.Installation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Run the data server and the cell service in one process.")
final class ServeCommand implements Callable<Integer> {
  /** What a process exits with when SIGINT or SIGTERM ends it. */
  private static final Set<Integer> ASKED_TO_STOP = Set.of(0, 130, 143);

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "Where to keep the data, unless SCOPECAST_DATA_URL names a PostgreSQL database.")
  private Path data = Path.of("scopecast-data");

  @Option(names = "--host", paramLabel = "HOST", description = "The address to listen on.")
  private String host = "127.0.0.1";

  @Option(names = "--port", paramLabel = "PORT", description = "The gRPC port; 0 picks a free one.")
  private int port = 9000;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "The port for the map, the HTTP API and metrics; 0 picks a free one.")
  private int httpPort = 8080;

  @Mixin private CellOptions cells;
  @Mixin private Output output;

  static ServiceProcess start(
      Path folder,
      String host,
      int port,
      int httpPort,
      Map<String, String> settings,
      List<String> javaOptions)
      throws IOException {

    settings.put("scopecast.data.dir", folder.toString());
    return new ServiceProcess(
        Installation.serviceJar("deploy/standalone"), host, port, httpPort, settings, javaOptions);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = data.toAbsolutePath().normalize();
    try (ServiceProcess server = start(folder, host, port, httpPort, cells.settings(), List.of())) {
      server.awaitReady(output::note);
      String metrics = server.url("/q/metrics");
      output.result(
          () ->
              Output.object()
                  .put("server", server.address())
                  .put("map", server.url("/"))
                  .put("metrics", metrics)
                  .put("data", folder.toString()),
          () ->
"""
Scopecast is ready. Ctrl-C stops it.
  map      %s
  gRPC     %s
  metrics  %s
  data     %s\
"""
                  .formatted(server.url("/"), server.address(), metrics, folder));
      int status = server.process().waitFor();
      if (!ASKED_TO_STOP.contains(status)) {
        throw new ScopecastException(
            ScopecastException.Code.INTERNAL, "the server ended with status " + status);
      }
      return 0;
    }
  }
}
