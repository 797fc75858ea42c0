package io.scopecast.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.scopecast.auth.Credentials;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.core.internal.follow.Claim;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the Compose file's own commands and environment as local processes, from the release
 * archive; or, as {@code deploy/check-images} has it, from the images. Each service gets a loopback
 * address of its own in place of a container, so it keeps its ports.
 */
@Timeout(400)
@Tag("long")
class ComposeIT {
  private static final Path HOME = Path.of(System.getProperty("scopecast.home"));
  private static final List<String> SERVICES =
      List.of("data-1", "data-2", "cell-1", "cell-2", "map", "proxy", "emulator", "prometheus");

  /** What the names of the images start with; null to use the archive. */
  private static final String IMAGES = System.getProperty("scopecast.images");

  private static final Duration PATIENCE = Duration.ofSeconds(150);

  @TempDir Path folder;

  private final List<Process> processes = new ArrayList<>();
  private JsonNode compose;
  private int postgresPort;

  private static String addressOf(String service) {
    return "127.0.77." + (1 + SERVICES.indexOf(service));
  }

  @AfterEach
  void stop() throws InterruptedException {
    for (Process process : processes) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void theStackRunsAndPrometheusFeedsTheWholeDashboard() throws Exception {
    Assumptions.assumeTrue(
        System.getProperty("os.name").equals("Linux"), "other systems have one loopback address");
    compose =
        new YAMLMapper().readTree(HOME.resolve("deploy/compose.yaml").toFile()).get("services");
    Path archive = HOME.resolve("deploy/release/target/scopecast-0.2.0.tar");
    assertThat(
            new ProcessBuilder(
                    "tar", "-xf", "" + archive, "-C", "" + folder, "--strip-components=1")
                .start()
                .waitFor())
        .isZero();
    Files.write(
        folder.resolve("hosts"),
        Stream.concat(
                Stream.of("127.0.0.1 localhost"),
                SERVICES.stream().map(s -> addressOf(s) + " " + s))
            .toList());
    try (Postgres postgres = new Postgres(folder)) {
      postgresPort = postgres.port();
      try (Connection connection = postgres.connect()) {
        String user = compose.at("/postgres/environment/POSTGRES_USER").asText();
        connection.createStatement().execute("CREATE USER " + user);
        connection.createStatement().execute("CREATE DATABASE " + user + " OWNER " + user);
      }
      startAndAwaitHealth("data-1", "data-2");
      startAndAwaitHealth("cell-1", "cell-2", "map");
      start("emulator");
      await().atMost(PATIENCE).ignoreExceptions().until(() -> emulated("right") > 2_000);
      assertThat(emulated("wrong")).isZero();
      assertThatThrownBy(() -> Services.get("http://" + addressOf("emulator") + ":8082/q/metrics"))
          .hasMessageContaining("401");

      checkThroughProxy();

      // The Compose file has no follower, and one panel is about those.
      try (ScopecastAdmin admin =
          ScopecastAdmin.connect(
              addressOf("data-1") + ":9001",
              Credentials.NONE.withToken(
                  local(
                      "data-1",
                      compose.at("/data-1/environment/SCOPECAST_AUTH_WRITE_TOKENS").asText())))) {
        admin.hold(
            new Claim(
                "followed",
                "a feed",
                new Checkpoint("test", "", ""),
                Duration.ZERO,
                Duration.ZERO,
                false));
      }
      checkWithPrometheus();
    }
  }

  /** An outside client resolves none of the services' names, and needs none. */
  private void checkThroughProxy() throws Exception {
    Assumptions.assumeTrue(Files.exists(Path.of("/usr/sbin/nginx")), "nginx is not installed");
    String proxy = addressOf("proxy");
    Map<String, String> addresses = new HashMap<>(Map.of("listen ", "listen " + proxy + ":"));
    SERVICES
        .subList(0, 5)
        .forEach(name -> addresses.put("server " + name + ":", "server " + addressOf(name) + ":"));
    int probe = Services.freePorts(1).get(0);
    String token = local("map", compose.at("/map/environment/SCOPECAST_AUTH_READ_TOKENS").asText());
    try (Daemon nginx =
            Nginx.start(
                folder,
                probe,
                Nginx.shipped(addresses) + "server { listen 127.0.0.1:" + probe + "; }");
        Scopecast client =
            Scopecast.builder()
                .credentials(Credentials.NONE.withToken(token))
                .connect(proxy + ":9000")) {
      for (int lon = -123; lon < -114; lon++) {
        client.moveTo(Position.ofLonLat(lon, 37));
        assertThat(client.ask(Query.nearest("airports"), Freshness.STRICT).features()).hasSize(1);
      }
      assertThat(Services.get("http://" + proxy + ":8080/")).contains("<title>Scopecast");
      assertThat(get("http://" + proxy + ":8080/map/fleet", token)).contains("\"count\":200");
      assertThat(
              get(
                  "http://" + proxy + ":8080/v1/layers/airports/nearest?lon=-122.38&lat=37.62",
                  token))
          .contains("SFO");
    }
  }

  private void checkWithPrometheus() throws Exception {
    Assumptions.assumeTrue(
        new ProcessBuilder("sh", "-c", "command -v prometheus").start().waitFor() == 0,
        "Prometheus is not installed");
    Path config = folder.resolve("deploy/prometheus/prometheus.yml");
    String text = local("prometheus", Files.readString(config));
    for (String service : SERVICES) {
      text = text.replace('"' + service + ":", '"' + addressOf(service) + ":");
    }
    Files.writeString(config, text);
    start("prometheus");
    await()
        .atMost(PATIENCE)
        .ignoreExceptions()
        .until(
            () ->
                query("count by (program) (up == 1)").size() == 3 && query("up == 1").size() == 5);
    List<String> expressions =
        new ObjectMapper()
            .readTree(folder.resolve("deploy/grafana/dashboards/scopecast.json").toFile())
            .findValuesAsText("expr");
    assertThat(expressions).hasSizeGreaterThan(15);
    for (String expression : expressions) {
      await(expression)
          .atMost(Duration.ofSeconds(45))
          .until(() -> query("(" + expression + ") >= 0").size() > 0);
    }
    String documented = Files.readString(HOME.resolve("docs/operations.md"));
    assertThat(query("{__name__=~'scopecast_.*'}").findValuesAsText("__name__"))
        .allSatisfy(
            name ->
                assertThat(documented)
                    .contains(
                        "`"
                            + name.replaceFirst("^scopecast_", "")
                                .replaceFirst("_(bucket|count|sum|max)$", "")
                            + "`"));
  }

  private void startAndAwaitHealth(String... services) throws IOException {
    for (String service : services) {
      start(service);
    }
    for (String service : services) {
      List<String> check =
          strings(
              compose.at("/" + service + "/healthcheck/test"),
              word -> word.replace("127.0.0.1", addressOf(service)));
      await(service)
          .atMost(PATIENCE)
          .pollInterval(Duration.ofMillis(300))
          .until(() -> new ProcessBuilder(check.subList(1, check.size())).start().waitFor() == 0);
    }
  }

  private void start(String service) throws IOException {
    JsonNode definition = compose.get(service);
    List<String> command = strings(definition.path("entrypoint"), word -> word);
    command.addAll(strings(definition.get("command"), word -> local(service, word)));
    Map<String, String> environment = new HashMap<>();
    definition
        .get("environment")
        .forEachEntry((name, value) -> environment.put(name, local(service, value.asText())));
    environment.put(
        "JAVA_TOOL_OPTIONS",
        "-Djdk.net.hosts.file="
            + folder.resolve("hosts")
            + " "
            + String.join(" ", ServiceProcess.SHORT_RUN));
    if (IMAGES != null && definition.has("build")) {
      command.addAll(0, inContainer(definition.at("/build/target").asText(), environment));
    }
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(HOME.resolve("system-tests/target/" + service + ".log").toFile());
    builder.environment().putAll(environment);
    processes.add(builder.start());
  }

  /**
   * The words that run a command as the image's user and on its files, with this machine's network.
   */
  private List<String> inContainer(String target, Map<String, String> environment)
      throws IOException {
    String container =
        new ProcessBuilder(
                "buildah",
                "from",
                "--pull-never",
                "--ulimit=nofile=4096:4096",
                "--ulimit=nproc=4096:4096",
                IMAGES + target)
            .start()
            .inputReader()
            .readLine();
    Path hosts = folder.resolve("hosts");
    List<String> words =
        new ArrayList<>(
            List.of("buildah", "run", "--isolation=chroot", "--volume=" + hosts + ":" + hosts));
    environment.forEach((name, value) -> words.add("--env=" + name + "=" + value));
    words.addAll(List.of(container, "--"));
    return words;
  }

  /**
   * Fills in Compose's variables with their defaults, and puts a container's paths and address on
   * this machine.
   */
  private String local(String service, String text) {
    return text.replaceAll("\\$\\{\\w+:-([^}]*)}", "$1")
        .replace("$$", "$")
        .replace("0.0.0.0", addressOf(service))
        .replace("postgres:5432", "localhost:" + postgresPort)
        .replace("/tmp/scopecast-token", folder + "/token")
        .replace("/opt/scopecast", IMAGES == null ? "" + folder : "/opt/scopecast")
        .replace("=/prometheus ", "=" + folder + "/tsdb ")
        .replace("/etc/prometheus", folder + "/deploy/prometheus");
  }

  private static List<String> strings(JsonNode array, UnaryOperator<String> change) {
    List<String> strings = new ArrayList<>();
    array.forEach(item -> strings.add(change.apply(item.asText())));
    return strings;
  }

  private static String get(String url, String token) throws IOException {
    var request = URI.create(url).toURL().openConnection();
    request.setRequestProperty("Authorization", "Bearer " + token);
    return new String(request.getInputStream().readAllBytes(), UTF_8);
  }

  private double emulated(String verdict) throws IOException {
    String token =
        local("emulator", compose.at("/emulator/environment/SCOPECAST_AUTH_READ_TOKENS").asText());
    Matcher sample =
        Pattern.compile("verdict=\"" + verdict + "\"} (\\S+)")
            .matcher(get("http://" + addressOf("emulator") + ":8082/q/metrics", token));
    return Double.parseDouble(sample.results().findFirst().orElseThrow().group(1));
  }

  private static JsonNode query(String expression) throws IOException {
    String url =
        "http://"
            + addressOf("prometheus")
            + ":9090/api/v1/query?query="
            + URLEncoder.encode(expression, UTF_8);
    return new ObjectMapper().readTree(Services.get(url)).at("/data/result");
  }
}
