package io.scopecast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.scopecast.core.ScopecastException;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A service running as a child process, which ends when this one does. */
public final class ServiceProcess implements AutoCloseable {
  /** In a run of seconds, the optimising compiler costs more than it gives back. */
  public static final List<String> SHORT_RUN =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  /**
   * The environment may name a real server's database, tokens and peers, which these settings set
   * aside.
   */
  public static final Map<String, String> ON_ITS_OWN =
      Map.ofEntries(
          Map.entry("scopecast.data.url", ""),
          Map.entry("scopecast.auth.allowed-origins", ""),
          Map.entry("scopecast.auth.read-tokens", ""),
          Map.entry("scopecast.auth.write-tokens", ""),
          Map.entry("scopecast.jwt.keys", ""),
          Map.entry("scopecast.jwt.issuer", ""),
          Map.entry("scopecast.jwt.audience", ""),
          Map.entry("scopecast.tls.certificate", ""),
          Map.entry("scopecast.tls.key", ""),
          Map.entry("scopecast.tls.client-ca", ""),
          Map.entry("scopecast.cell.shards", ""),
          Map.entry("scopecast.cell.shard", "0"));

  private static final Duration START_TIMEOUT = Duration.ofMinutes(10);
  private static final int MAX_KEPT_LINES = 500;
  private static final Pattern EXCEPTION =
      Pattern.compile("^(?:Caused by: )?[\\w.$]+(?:Exception|Error): (.*)");

  private final String host;
  private final int port;
  private final int httpPort;
  private final Process process;
  private final Thread logReader;
  private final Thread stopAtExit = new Thread(this::stop);
  private final List<String> earlyLog = new ArrayList<>();
  private @Nullable Consumer<String> log;

  /**
   * Starts a service without waiting for it.
   *
   * @param port its gRPC port, or 0 for any free one; likewise {@code httpPort}
   * @param settings configuration properties
   */
  public ServiceProcess(
      Path jar,
      String host,
      int port,
      int httpPort,
      Map<String, String> settings,
      List<String> javaOptions)
      throws IOException {
    this.host = host;
    try (ServerSocket grpc = reserve(host, port, "--port");
        ServerSocket http = reserve(host, httpPort, "--http-port")) {
      this.port = grpc.getLocalPort();
      this.httpPort = http.getLocalPort();
    }
    Map<String, String> all = new TreeMap<>(settings);
    all.put("scopecast.host", host);
    all.put("scopecast.port", "" + this.port);
    all.put("scopecast.http-port", "" + this.httpPort);
    all.put("scopecast.exit-with-parent", "true");
    all.putIfAbsent("quarkus.log.level", "WARN");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // What outlives one collection is mostly a feature or a remembered scope. Copying it fifteen
    // times would make each of those pauses long.
    command.add("-XX:MaxTenuringThreshold=1");
    command.addAll(javaOptions);
    // Protobuf, Netty and SQLite use APIs about which JDK 24 and later warn on every start.
    command.addAll(
        List.of("--enable-native-access=ALL-UNNAMED", "-Dsun.misc.unsafe.memory.access=allow"));
    // The configuration would otherwise read ${...} in a folder's name as a reference.
    all.forEach((name, value) -> command.add("-D" + name + "=" + value.replace("${", "\\${")));
    command.addAll(List.of("-jar", jar.toString()));
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    Runtime.getRuntime().addShutdownHook(stopAtExit);
    logReader = new Thread(() -> process.inputReader(UTF_8).lines().forEach(this::onLogLine));
    logReader.setDaemon(true);
    logReader.start();
  }

  /** Waits until the service is ready. What it logs from then on goes to {@code laterLog}. */
  public ServiceProcess awaitReady(Consumer<String> laterLog) throws InterruptedException {
    long deadline = System.nanoTime() + START_TIMEOUT.toNanos();
    while (!isReady()) {
      if (process.waitFor(50, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
        stop();
        logReader.join(1_000);
        throw new ScopecastException(
            ScopecastException.Code.UNAVAILABLE, "the server did not start: " + whyItFailed());
      }
    }
    synchronized (this) {
      log = laterLog;
    }
    return this;
  }

  /** The {@code host:port} of its gRPC services. */
  public String address() {
    return authority(port);
  }

  public String url(String path) {
    return "http://" + authority(httpPort) + path;
  }

  public Process process() {
    return process;
  }

  @Override
  public void close() {
    stop();
    try {
      Runtime.getRuntime().removeShutdownHook(stopAtExit);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running, and finds nothing left to do.
      return;
    }
  }

  private String authority(int anyPort) {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + anyPort;
  }

  private void stop() {
    // Process.destroy would also close the child's input, which makes it halt on the spot.
    process.toHandle().destroy();
    process.onExit().completeOnTimeout(process, 15, TimeUnit.SECONDS).join().destroyForcibly();
  }

  private boolean isReady() {
    try (Socket grpc = new Socket(host, port)) {
      var health =
          (HttpURLConnection)
              URI.create(url("/q/health/ready")).toURL().openConnection(java.net.Proxy.NO_PROXY);
      health.setReadTimeout(5_000);
      return grpc.isConnected() && health.getResponseCode() == HttpURLConnection.HTTP_OK;
    } catch (IOException notYet) {
      return false;
    }
  }

  private synchronized void onLogLine(String line) {
    if (log != null) {
      log.accept(line);
    } else if (earlyLog.size() < MAX_KEPT_LINES) {
      earlyLog.add(line);
    }
  }

  /** The first message in the log that says more than that the start failed. */
  private synchronized String whyItFailed() {
    return earlyLog.stream()
        .map(EXCEPTION::matcher)
        .filter(Matcher::find)
        .map(found -> found.group(1))
        .filter(message -> !message.startsWith("Failed to start"))
        .findFirst()
        .orElse(
            earlyLog.stream()
                .filter(line -> !line.startsWith("\t"))
                .limit(10)
                .collect(Collectors.joining("\n")));
  }

  private static ServerSocket reserve(String host, int port, String option) {
    try {
      return new ServerSocket(port, 0, InetAddress.getByName(host));
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "cannot listen on %s:%d (%s); see %s".formatted(host, port, e.getMessage(), option), e);
    }
  }
}
