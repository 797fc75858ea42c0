package io.scopecast.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.cli.ServiceProcess;
import io.scopecast.emulator.Installation;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Starts the packaged services as real processes on loopback. */
final class Services {
  private Services() {}

  static ServiceProcess dataServer(Path folder, int port) throws Exception {
    return start("data-server", port, Map.of("scopecast.data.dir", folder.toString()));
  }

  static ServiceProcess cellService(ServiceProcess dataServer) throws Exception {
    return start(
        "cell-service",
        0,
        Map.of(
            "scopecast.cell.data-server",
            dataServer.address(),
            "scopecast.cell.report-interval",
            "200ms"));
  }

  static ServiceProcess standalone(Path folder) throws Exception {
    return start("deploy/standalone", 0, Map.of("scopecast.data.dir", folder.toString()));
  }

  static ServiceProcess start(String module, int port, Map<String, String> settings)
      throws Exception {
    return launch(module, port, settings).awaitReady(System.err::println);
  }

  static ServiceProcess launch(String module, int port, Map<String, String> settings)
      throws IOException {
    return new ServiceProcess(
        Installation.serviceJar(module), "127.0.0.1", port, 0, settings, ServiceProcess.SHORT_RUN);
  }

  /** Ports for services that must know one another's before any has started. */
  static List<Integer> freePorts(int count) throws IOException {
    List<ServerSocket> sockets = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      sockets.add(new ServerSocket(0, 0, InetAddress.getLoopbackAddress()));
    }
    for (ServerSocket socket : sockets) {
      socket.close();
    }
    return sockets.stream().map(ServerSocket::getLocalPort).toList();
  }

  static int portOf(ServiceProcess service) {
    return Integer.parseInt(service.address().replaceFirst(".*:", ""));
  }

  static void kill(ServiceProcess service) throws InterruptedException {
    service.process().destroyForcibly().waitFor();
  }

  static String get(String url) throws IOException {
    URLConnection request = URI.create(url).toURL().openConnection();
    // JDKs differ in what they accept by default, and the format of the metrics depends on that.
    request.setRequestProperty("Accept", "text/plain, */*;q=0.1");
    try (InputStream body = request.getInputStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }

  /** The sum of the Prometheus samples whose lines start with {@code prefix}. */
  static double metric(ServiceProcess service, String prefix) throws IOException {
    return get(service.url("/q/metrics"))
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> Double.valueOf(line.substring(line.lastIndexOf(' '))))
        .reduce(Double::sum)
        .orElseThrow();
  }

  static void signal(String name, ServiceProcess service) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + service.process().pid())
                .start()
                .waitFor())
        .isZero();
  }
}
