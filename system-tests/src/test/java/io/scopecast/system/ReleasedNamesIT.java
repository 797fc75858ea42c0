package io.scopecast.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.scopecast.cli.Main;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.ClientListener;
import io.scopecast.client.ClientMetrics;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Every flag, setting, route, JSON member of the HTTP API and metric of a release is still there.
 */
@Timeout(120)
class ReleasedNamesIT {
  private static final String NAMES = "names.txt";

  private static final Set<String> TODAY = new TreeSet<>();

  @BeforeAll
  static void gather(@TempDir Path folder) throws Exception {
    addFlags(new CommandLine(Main.class));
    SettingsIT.defaults().keySet().forEach(name -> TODAY.add("setting " + name));
    var clientMeters =
        new io.micrometer.prometheusmetrics.PrometheusMeterRegistry(
            io.micrometer.prometheusmetrics.PrometheusConfig.DEFAULT);
    ClientListener client = new ClientMetrics(clientMeters);
    client.onScopeCrossing(Query.nearest("any"), true);
    client.onRequest(Query.nearest("any"));
    client.onCellScope(LocationScheme.BVC);
    try (ServiceProcess server = Services.standalone(folder)) {
      JsonNode document = Http.send(server, "GET /v1/openapi.json", "").json();
      Http.operations(document).forEach(operation -> TODAY.add("route " + operation));
      addMembers(document, "");
      TODAY.addAll(
          Releases.metricNames(
              Services.get(server.url("/q/metrics")) + clientMeters.scrape(), "scopecast_"));
    }
  }

  private static void addFlags(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    spec.optionsMap().keySet().stream()
        .filter(flag -> !flag.matches("-h|-V|--help|--version"))
        .forEach(flag -> TODAY.add("flag " + spec.qualifiedName() + " " + flag));
    command.getSubcommands().values().forEach(ReleasedNamesIT::addFlags);
  }

  private static void addMembers(JsonNode node, String path) {
    if (node.has("in")) {
      TODAY.add("parameter " + path + " " + node.get("name").asText());
    }
    node.path("properties")
        .fieldNames()
        .forEachRemaining(name -> TODAY.add("member " + path + " " + name));
    if (node.isArray()) {
      node.forEach(item -> addMembers(item, path));
    }
    node.forEachEntry((name, child) -> addMembers(child, path + "/" + name));
  }

  @ParameterizedTest
  @MethodSource("io.scopecast.system.Releases#all")
  void noNameIsGone(Path release) throws IOException {
    assertThat(Files.readAllLines(release.resolve(NAMES)))
        .isNotEmpty()
        .filteredOn(name -> !TODAY.contains(name))
        .isEmpty();
  }

  @Test
  @org.junit.jupiter.api.condition.EnabledIfSystemProperty(
      named = "scopecast.freeze",
      matches = ".+")
  void freeze() throws IOException {
    assertThat(Files.write(Releases.beingFrozen().resolve(NAMES), TODAY)).isNotEmptyFile();
  }
}
