package io.scopecast.cli;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A standalone server on free ports, whose data goes when it does. */
final class TemporaryServer implements AutoCloseable {
  private final Path folder;
  private final ServiceProcess service;

  TemporaryServer(CellOptions cells, Output output) throws IOException, InterruptedException {
    output.note("Starting the services…");
    folder = Files.createTempDirectory("scopecast-");
    Map<String, String> settings = cells.settings();
    settings.putAll(ServiceProcess.ON_ITS_OWN);
    service = ServeCommand.start(folder, "127.0.0.1", 0, 0, settings, ServiceProcess.SHORT_RUN);
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    service.awaitReady(output::note);
  }

  ServiceProcess service() {
    return service;
  }

  URI map() {
    return URI.create(service.url("/"));
  }

  @Override
  public synchronized void close() {
    service.close();
    Folders.delete(folder);
  }
}
