package io.scopecast.cli;

import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.data.Edit;
import io.scopecast.core.data.EditResult;
import io.scopecast.core.data.LayerInfo;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.layer.LayerKind;
import io.scopecast.core.query.Query;
import io.scopecast.emulator.Installation;
import io.scopecast.formats.FeatureFile;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Start the services, load California, and drive a fleet while features change.")
final class DemoCommand implements Callable<Integer> {
  private static final String TOLLS = "made-up-tolls";
  private static final List<String> SAMPLE_FILES =
      List.of("airports.csv", "towns.csv", "counties.geojson");

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      defaultValue = "20s",
      description = "How long to drive.")
  private Duration duration;

  @Option(names = "--clients", paramLabel = "N", description = "How many clients.")
  private int clients = 200;

  @Option(names = "--edits", paramLabel = "RATE", description = "Edits a second.")
  private double editsPerSecond = 5;

  @Option(
      names = "--disconnects",
      paramLabel = "CHANCE",
      description = "The chance, at each fix, that a client loses coverage for 5 to 30 fixes.")
  private double disconnectChance = 0.003;

  @Mixin private FleetOptions fleet;
  @Mixin private CellOptions cells;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    FleetOptions.check(clients, editsPerSecond, disconnectChance);
    try (TemporaryServer server = new TemporaryServer(cells, output);
        ScopecastAdmin admin = ScopecastAdmin.connect(server.service().address())) {
      List<String> layers = new ArrayList<>();
      for (String file : SAMPLE_FILES) {
        String layer = file.substring(0, file.indexOf('.'));
        EditResult loaded =
            admin.apply(FeatureFile.read(Installation.sample(file)).asImport(layer));
        output.note(String.format(Locale.ROOT, "Loaded %,d %s.", loaded.upserted(), layer));
        layers.add(layer);
      }
      EditResult tolls = admin.apply(madeUpTolls());
      output.note(
          "Loaded "
              + tolls.upserted()
              + " road tolls, one for the cells of each county. They are made-up data.");
      layers.add(TOLLS);
      String address = server.service().address();
      output.note("Server: " + address + "\nServer metrics: " + server.service().url("/q/metrics"));
      fleet.run(
          new FleetOptions.Run(
              address,
              layers,
              DemoCommand::plainQuery,
              List.of(),
              clients,
              duration,
              editsPerSecond,
              disconnectChance),
          admin,
          output);
    }
    return 0;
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
