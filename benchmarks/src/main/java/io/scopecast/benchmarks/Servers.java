package io.scopecast.benchmarks;

import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.emulator.Installation;
import io.scopecast.formats.FeatureFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Scopecast as it ships, on SQLite: the standalone server, or its two services apart. */
final class Servers implements AutoCloseable {
  /**
   * A fixed heap, as a container would have. Memory that is first touched in a round would be timed
   * too.
   */
  private static final List<String> JAVA_OPTIONS =
      List.of("-Xms1536m", "-Xmx1536m", "-XX:+AlwaysPreTouch", "-XX:+UseTransparentHugePages");

  /** Equal ones share their connections. */
  private record Asking(String address, Query query, Way way) implements Contender {
    @Override
    public Line connect() {
      return switch (way) {
        case STREAM -> new StreamLine(address, query);
        case BATCH -> new BatchLine(address, query);
        case LIBRARY -> new LibraryLine(address, query);
      };
    }
  }

  private enum Way {
    STREAM,
    BATCH,
    LIBRARY
  }

  final ScopecastAdmin admin;
  final ServiceProcess data;
  final ServiceProcess cell;

  private Servers(ServiceProcess data, ServiceProcess cell) {
    this.data = data;
    this.cell = cell;
    this.admin = ScopecastAdmin.connect(data.address());
  }

  static Servers standalone(Scratch scratch) throws IOException, InterruptedException {
    ServiceProcess server = start("deploy/standalone", folder(scratch));
    return new Servers(server, server);
  }

  static Servers apart(Scratch scratch) throws IOException, InterruptedException {
    ServiceProcess data = start("data-server", folder(scratch));
    return new Servers(
        data, start("cell-service", Map.of("scopecast.cell.data-server", data.address())));
  }

  /**
   * Asks the cell service through the generated stubs, with no cache, and parses every answer
   * whole.
   */
  Contender asking(Query query) {
    return new Asking(cell.address(), query, Way.STREAM);
  }

  /** As {@link #asking}, with each pipeline as one batch. */
  Contender askingInBatches(Query query) {
    return new Asking(cell.address(), query, Way.BATCH);
  }

  /** Asks through the public Java library, with its cache off. */
  Contender askingByLibrary(Query query) {
    return new Asking(cell.address(), query, Way.LIBRARY);
  }

  /** The time from opening a file until the layer that it makes has answered. */
  double importSeconds(Path file, String layer) throws Exception {
    long start = System.nanoTime();
    FeatureFile.read(file).importInto(layer, null, admin::apply);
    try (Contender.Line line = asking(Query.nearest(layer)).connect()) {
      line.ask(List.of(Position.ofLonLat(0, 0)));
    }
    return (double) (System.nanoTime() - start) / 1e9;
  }

  /** What the cell service's heap holds after a full collection. */
  long liveHeapBytes(Scratch scratch) throws IOException, InterruptedException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    String histogram = scratch.run(List.of(jcmd, "" + cell.process().pid(), "GC.class_histogram"));
    return Long.parseLong(histogram.substring(histogram.stripTrailing().lastIndexOf(' ')).strip());
  }

  Duration cellProcessorTime() {
    return cell.process().info().totalCpuDuration().orElseThrow();
  }

  @Override
  public void close() {
    admin.close();
    cell.close();
    data.close();
  }

  private static Map<String, String> folder(Scratch scratch) throws IOException {

    return Map.of(
        "scopecast.data.dir", Files.createTempDirectory(scratch.folder, "data").toString());
  }

  private static ServiceProcess start(String module, Map<String, String> settings)
      throws IOException, InterruptedException {
    Map<String, String> all = new HashMap<>(ServiceProcess.ON_ITS_OWN);
    all.putAll(settings);
    // One connection here asks more than any one client is allowed to.
    all.put("scopecast.limits.request-rate", "10000000");
    return new ServiceProcess(Installation.serviceJar(module), "127.0.0.1", 0, 0, all, JAVA_OPTIONS)
        .awaitReady(Options::note);
  }
}
