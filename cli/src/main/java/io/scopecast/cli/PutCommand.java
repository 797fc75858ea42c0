package io.scopecast.cli;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.reading.ValueType;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "put",
    description = "Add or replace a point, a cell value, or the features of a file, in one commit.")
final class PutCommand implements Runnable {
  /** One point, or without a position one cell value, spelled out. */
  static final class Point {
    @Option(names = "--id", paramLabel = "ID", required = true, description = "The feature's id.")
    private String id;

    @ArgGroup(exclusive = false)
    private @Nullable PositionOptions where;

    @Option(
        names = "--set",
        paramLabel = "NAME=VALUE",
        description = "A property; repeat it for more.")
    private @Nullable Map<String, String> properties;

    Feature feature() {
      Map<String, Value> typed = new LinkedHashMap<>();
      if (properties != null) {
        properties.forEach(
            (name, text) -> typed.put(name, ValueType.of(List.of(text)).parse(text)));
      }
      return new Feature(id, where == null ? null : where.position(), typed);
    }
  }

  /** Exactly one of the two is set. */
  static final class Features {
    @ArgGroup(exclusive = false, multiplicity = "1")
    private @Nullable Point point;

    @Option(
        names = "--file",
        paramLabel = "FILE",
        required = true,
        description = "A file of features, in any format that import reads.")
    private @Nullable Path file;
  }

  @Option(
      names = "--layer",
      paramLabel = "NAME",
      required = true,
      description = "An existing layer.")
  private String layer;

  @ArgGroup(multiplicity = "1")
  private Features given;

  @Mixin private FileOptions files;
  @Mixin private ServerOption server;
  @Mixin private Output output;

  @Override
  public void run() {
    List<Feature> features =
        given.file != null
            ? files
                .features(
                    given.file,
                    FeatureFile.Wanted.of(server.layer(layer).map(LayerInfo::kind).orElse(null)),
                    output)
                .features()
            : List.of(requireNonNull(given.point).feature());
    EditResult result = server.apply(new Edit.Batch(layer, features, List.of()));
    output.written(
        layer,
        result,
        "Added or changed " + Output.count(result.upserted(), "feature") + " in '" + layer + "'");
  }
}
