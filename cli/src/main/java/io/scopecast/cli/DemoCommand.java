package io.scopecast.cli;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.auth.Credentials;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.emulator.Installation;
import io.scopecast.formats.FeatureFile;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Start the services, load California, and drive a fleet while features change.")
final class DemoCommand implements Callable<Integer> {
  private static final Duration DEFAULT_DURATION = Duration.ofSeconds(20);
  private static final String TOLLS = "made-up-tolls";
  private static final List<String> SAMPLE_FILES =
      List.of("airports.csv", "towns.csv", "counties.geojson");

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "How long to drive: by default 20s, and then while the map is open.")
  private @Nullable Duration duration;

  @Option(names = "--clients", paramLabel = "N", description = "How many clients.")
  private int clients = 200;

  @Option(names = "--edits", paramLabel = "RATE", description = "Edits a second.")
  private double editsPerSecond = 5;

  @Option(
      names = "--disconnects",
      paramLabel = "CHANCE",
      description = "The chance, at each fix, that a client loses coverage for 5 to 30 fixes.")
  private double disconnectChance = 0.003;

  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      description = "Load the sample into these running services, in place of starting any.")
  private @Nullable String server;

  @Option(
      names = "--data-server",
      paramLabel = "HOST:PORT",
      description = "The data servers, if they run apart from the cell services at --server.")
  private @Nullable String dataServer;

  @Mixin private AccessOptions access;
  @Mixin private FleetOptions fleet;
  @Mixin private CellOptions cells;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    FleetOptions.check(clients, editsPerSecond, disconnectChance);
    if (server != null) {
      drive(server, requireNonNullElse(dataServer, server), access.credentials(), null);
      return 0;
    }
    try (TemporaryServer own = new TemporaryServer(cells, output)) {
      String address = own.service().address();
      output.note("Server: " + address + "\nServer metrics: " + own.service().url("/q/metrics"));
      drive(address, address, Credentials.NONE, own.map());
    }
    return 0;
  }

  private void drive(
      String cellAddress, String dataAddress, Credentials credentials, @Nullable URI ownMap)
      throws IOException, InterruptedException {
    try (ScopecastAdmin admin = ScopecastAdmin.connect(dataAddress, credentials)) {
      List<String> layers = new ArrayList<>();
      for (String file : SAMPLE_FILES) {
        String layer = file.substring(0, file.indexOf('.'));
        FeatureFile sample = FeatureFile.read(Installation.sample(file));
        output.warnings(sample.importInto(layer, null, admin::apply));
        output.note(String.format(Locale.ROOT, "Loaded %,d %s.", sample.features().size(), layer));
        layers.add(layer);
      }
      admin.apply(madeUpTolls());
      output.note("Loaded a road toll for the cells of each county. The tolls are made-up data.");
      layers.add(TOLLS);
      fleet.run(
          new FleetOptions.Run(
              cellAddress,
              credentials,
              layers,
              DemoCommand::plainQuery,
              List.of(),
              clients,
              requireNonNullElse(duration, DEFAULT_DURATION),
              duration == null,
              editsPerSecond,
              null,
              disconnectChance,
              ownMap),
          admin,
          output);
    }
  }

  private static Query plainQuery(LayerInfo layer) {
    QueryOptions none = new QueryOptions();
    return none.query(none.kindFor(layer.kind()), layer.name(), null);
  }

  private static Edit madeUpTolls() {
    Random cents = new Random(1);
    List<Feature> tolls =
        FeatureFile.read(Installation.sample("counties.geojson")).features().stream()
            .map(county -> county.with("made_up_toll_cents", Value.of(25L * cents.nextInt(20))))
            .toList();
    return new Edit.Import(TOLLS, LayerKind.VALUES, tolls);
  }
}
