package io.scopecast.cli;

import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.data.EditResult;
import io.scopecast.formats.FeatureFile;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Start the services, load California, and drive a fleet while features change.")
final class DemoCommand implements Callable<Integer> {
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

  @Mixin private FleetOptions fleet;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    FleetOptions.check(clients, editsPerSecond);
    try (TemporaryServer server = new TemporaryServer(output);
        ScopecastAdmin admin = ScopecastAdmin.connect(server.service().address())) {
      List<String> layers = new ArrayList<>();
      for (String file : SAMPLE_FILES) {
        String layer = file.substring(0, file.indexOf('.'));
        EditResult loaded =
            admin.apply(FeatureFile.read(Installation.sample(file)).asImport(layer));
        output.note(String.format(Locale.ROOT, "Loaded %,d %s.", loaded.upserted(), layer));
        layers.add(layer);
      }
      String address = server.service().address();
      output.note("Server: " + address + "\nServer metrics: " + server.service().url("/q/metrics"));
      fleet.run(
          new FleetOptions.Run(address, layers, List.of(), clients, duration, editsPerSecond),
          admin,
          output);
    }
    return 0;
  }
}
