package io.scopecast.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.reading.Reading;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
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
          "CSV, XLSX, GeoJSON, other JSON, TopoJSON, Shapefile, GeoPackage, KML, GPX or GTFS, also"
              + " in a zip or gzipped. For values: polygons, or a table with cells, scopes or"
              + " coordinates.")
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

  @Option(names = "--dry-run", description = "Only say what the file holds. It needs no server.")
  private boolean dryRun;

  @Mixin private FileOptions files;
  @Mixin private ServerOption server;
  @Mixin private Output output;

  @Override
  public void run() {
    // Starting gRPC takes as long as reading a large file, so the two go together.
    CompletableFuture<?> started =
        CompletableFuture.runAsync(dryRun ? () -> {} : () -> server.awaitStart(output));
    LayerKind wanted = kind == null && distribution != null ? LayerKind.VALUES : kind;
    try (Reading reading = files.begin(file, output)) {
      FeatureFile read = FeatureFile.stream(file, FeatureFile.Wanted.of(wanted), reading);
      FileOptions.tell(file, reading, output);
      send(read, reading, started);
    }
  }

  private void send(FeatureFile read, Reading reading, CompletableFuture<?> started) {
    String contents =
        Output.count(read.features().size(), read.kind().toString().replaceFirst("s$", ""));
    ObjectNode facts =
        Output.object()
            .put("kind", read.kind().toString())
            .put("features", read.features().size())
            .put("skipped", reading.skipped());
    reading.boundingBox().forEach(facts.putArray("bbox")::add);
    reading.warnings().forEach(facts.putArray("warnings")::add);
    if (dryRun) {
      output.result(() -> facts, () -> "The file holds " + contents + ". Nothing was imported.");
      return;
    }
    // Whatever went wrong there goes wrong again below, and is told then.
    started.exceptionally(failure -> null).join();
    EditResult result =
        server.withAdmin(admin -> read.importInto(layer, distribution, admin::apply));
    output.written(
        layer,
        result,
        facts,
        String.format(
            Locale.ROOT,
            "Layer '%s' holds %s: %,d new or changed, %,d deleted",
            layer,
            contents,
            result.upserted(),
            result.deleted()));
  }
}
