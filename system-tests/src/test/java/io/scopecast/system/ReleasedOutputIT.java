package io.scopecast.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.emulator.Installation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The command still prints every JSON field of a release, with its type, and still serves every
 * metric.
 */
@Timeout(240)
class ReleasedOutputIT {
  private static final String OUTPUT = "output.txt";
  private static final Pattern METRICS_URL = Pattern.compile("http://\\S+/q/metrics");
  private static final Set<String> TODAY = new TreeSet<>();

  @BeforeAll
  static void gather(@TempDir Path folder) throws Exception {
    Path trace =
        Files.writeString(
            folder.resolve("trace.csv"),
            "trace_id,time,lon,lat\n"
                + "t,2024-01-01T00:00:00Z,-121.9,37.3\n"
                + "t,2024-01-01T00:00:30Z,-121.9,37.301\n");
    String at = " --lon -122.4 --lat 37.7 SERVER";
    try (ServiceProcess server = Services.standalone(folder)) {
      for (String line :
          List.of(
              "import @airports.csv --layer airports SERVER",
              "import @counties.geojson --layer counties SERVER",
              "put --layer airports --id pad --set pads=2" + at,
              "query nearest --layer airports" + at,
              "query within --layer airports --radius 30km" + at,
              "query zone --layer counties" + at,
              "delete --layer airports --id pad SERVER",
              "layers SERVER",
              "export " + folder.resolve("out.geojson") + " --layer airports SERVER",
              "watch zone --layer counties SERVER --trace " + trace,
              "emulate --layer airports --clients 2 --duration 1s SERVER",
              "simulate geometric --seeds 2 --queries 50",
              "prove --histories 1",
              "layers drop counties SERVER")) {
        String name = line.replaceFirst("^([a-z]+( [a-z]+(?= ))?).*", "$1");
        Command.run(server, line + " --json")
            .jsonLines()
            .forEach(json -> addFields("json " + name + " ", json));
      }
      addRunning(
          folder,
          server,
          "emulate --layer airports --clients 2 --duration 5m",
          "scopecast_emulator_");
      addRunning(
          folder,
          server,
          "follow " + Installation.sample("airports.csv") + " --layer followed --json",
          "scopecast_follow_");
    }
  }

  private static void addRunning(Path folder, ServiceProcess server, String line, String prefix)
      throws IOException {
    try (RunningCommand command = new RunningCommand(folder, server, line)) {
      command.awaitLog(line.endsWith("--json") ? "\"written\"" : "/q/metrics");
      for (String printed : command.log().lines().filter(each -> each.startsWith("{")).toList()) {
        addFields("json follow ", new ObjectMapper().readTree(printed));
      }
      String url = METRICS_URL.matcher(command.log()).results().findFirst().orElseThrow().group();
      Eventually.holds(() -> assertThat(Services.get(url)).contains(prefix));
      TODAY.addAll(Releases.metricNames(Services.get(url), prefix));
    }
  }

  private static void addFields(String path, JsonNode node) {
    if (node.isArray()) {
      node.forEach(item -> addFields(path + "[]", item));
    }
    node.forEachEntry(
        (name, value) -> {
          TODAY.add(path + "." + name + " " + value.getNodeType().name().toLowerCase(Locale.ROOT));
          // The names in these are the data's, or depend on the run.
          if (!name.matches("properties|events")) {
            addFields(path + "." + name, value);
          }
        });
  }

  static List<Path> recorded() throws IOException {
    return Releases.all().stream().filter(release -> !release.endsWith("0.1.0")).toList();
  }

  @ParameterizedTest
  @MethodSource("recorded")
  void nothingIsGone(Path release) throws IOException {
    assertThat(Files.readAllLines(release.resolve(OUTPUT)))
        .isNotEmpty()
        .filteredOn(name -> !TODAY.contains(name))
        .isEmpty();
  }

  @Test
  @org.junit.jupiter.api.condition.EnabledIfSystemProperty(
      named = "scopecast.freeze",
      matches = ".+")
  void freeze() throws IOException {
    assertThat(Files.write(Releases.beingFrozen().resolve(OUTPUT), TODAY)).isNotEmptyFile();
  }
}
