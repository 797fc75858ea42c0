package io.scopecast.cli;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.LayerExport;
import io.scopecast.core.feature.Feature;
import io.scopecast.formats.LayerFile;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description = "Write a layer as GeoJSON, from which 'import' makes the same layer again.")
final class ExportCommand implements Callable<Integer> {
  private static final int MAX_ATTEMPTS = 5;

  @Spec private CommandSpec command;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "Where to write it; standard output by default.")
  private @Nullable Path file;

  @Option(names = "--layer", paramLabel = "NAME", required = true, description = "The layer.")
  private String layer;

  @Mixin private NestedOption nested;
  @Mixin private ServerOption server;
  @Mixin private Output output;

  private record Exported(LayerExport layer, List<Feature> scopes) {}

  @Override
  public Integer call() throws IOException {
    Exported exported = server.withAdmin(this::fetch);
    if (file == null) {
      LayerFile.write(
          exported.layer(), exported.scopes(), nested.isNested, command.commandLine().getOut());
      return 0;
    }
    try (Writer out = Files.newBufferedWriter(file)) {
      LayerFile.write(exported.layer(), exported.scopes(), nested.isNested, out);
    } catch (FileSystemException e) {
      throw new IllegalArgumentException(
          "cannot write "
              + file
              + ": "
              + requireNonNullElse(e.getReason(), "its folder is missing or closed"),
          e);
    }
    int count = exported.layer().features().size();
    long revision = exported.layer().version().revision();
    output.result(
        () -> Output.object().put("layer", layer).put("features", count).put("revision", revision),
        () ->
            "Wrote "
                + Output.count(count, "feature")
                + " to "
                + file
                + " (revision "
                + revision
                + ").");
    return 0;
  }

  /** Values come with their distribution as it stood at the same revision. */
  private Exported fetch(ScopecastAdmin admin) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      LayerExport values = admin.export(layer);
      String distribution = values.layer().distribution();
      LayerExport scopes = distribution == null ? null : admin.export(distribution);
      if (scopes == null || scopes.layer().revision() <= values.version().revision()) {
        return new Exported(values, scopes == null ? List.of() : scopes.features());
      }
    }
    throw new ScopecastException(
        ScopecastException.Code.UNAVAILABLE, "the layer's distribution keeps changing; try again");
  }
}
