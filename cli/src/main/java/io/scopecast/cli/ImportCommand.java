package io.scopecast.cli;

import io.scopecast.core.data.EditResult;
import io.scopecast.core.layer.LayerKind;
import io.scopecast.formats.FeatureFile;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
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
      description =
          "CSV with lon and lat columns, or GeoJSON points or polygons. For values: GeoJSON"
              + " polygons, or CSV with a cell, scope or lon and lat column.")
  private Path file;

  @Option(
      names = "--layer",
      paramLabel = "NAME",
      required = true,
      description = "The layer to fill.")
  private String layer;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description = "One of: ${COMPLETION-CANDIDATES}. By default the file decides.")
  private @Nullable LayerKind kind;

  @Option(
      names = "--distribution",
      paramLabel = "NAME",
      description = "The layer of scopes that these values share with others.")
  private @Nullable String distribution;

  @Mixin private ServerOption server;
  @Mixin private Output output;

  @Override
  public void run() {
    FeatureFile read =
        FeatureFile.read(file, kind == null && distribution != null ? LayerKind.VALUES : kind);
    EditResult result =
        server.withAdmin(admin -> read.importInto(layer, distribution, admin::apply));
    output.written(
        layer,
        result,
        String.format(
            Locale.ROOT,
            "Layer '%s' holds %s: %,d new or changed, %,d deleted",
            layer,
            Output.count(read.features().size(), read.kind().toString().replaceFirst("s$", "")),
            result.upserted(),
            result.deleted()));
  }
}
