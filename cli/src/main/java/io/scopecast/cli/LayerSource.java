package io.scopecast.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command finds its features: exactly one of the two is set. */
final class LayerSource {
  @Option(
      names = "--layer",
      paramLabel = "NAME",
      required = true,
      description = "A layer on the server.")
  @Nullable String layer;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      required = true,
      description = "A file of features, in any format that import reads; no server is needed.")
  @Nullable Path file;

  /** The layer's name, which for a file is made from the file's. */
  String name() {
    if (layer != null) {
      return layer;
    }
    String stem =
        ("" + requireNonNull(file).getFileName()).replaceFirst("\\..*", "").replaceAll("\\W", "_");
    return stem.isEmpty() ? "file" : stem.substring(0, Math.min(stem.length(), 64));
  }
}
