package io.scopecast.cli;

import io.scopecast.core.data.EditResult;
import io.scopecast.core.layer.LayerKind;
import io.scopecast.formats.FeatureFile;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = {
      "Make a layer hold exactly the features of a file.",
      "The layer is created if need be. The import lands whole or not at all."
    })
final class ImportCommand implements Runnable {
  @Parameters(
      paramLabel = "FILE",
      description = "CSV with lon and lat columns, or GeoJSON points or polygons.")
  private Path file;

  @Option(
      names = "--layer",
      paramLabel = "NAME",
      required = true,
      description = "The layer to fill.")
  private String layer;

  @Mixin private ServerOption server;
  @Mixin private Output output;

  @Override
  public void run() {
    FeatureFile features = FeatureFile.read(file);
    EditResult result = server.apply(features.asImport(layer));
    output.written(
        layer,
        result,
        String.format(
            Locale.ROOT,
            "Layer '%s' holds %s: %,d new or changed, %,d deleted",
            layer,
            Output.count(
                features.features().size(), features.kind() == LayerKind.POINTS ? "point" : "zone"),
            result.upserted(),
            result.deleted()));
  }
}
