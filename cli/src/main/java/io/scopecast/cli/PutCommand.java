package io.scopecast.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.admin.Patch;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.PatchFile;
import io.scopecast.formats.reading.ValueType;
import java.nio.file.Path;
import java.time.Duration;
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
    description = {
      "Add, replace or change a point, a cell value, or the features of a file, in one commit.",
      "Without a position, it changes the named properties of a point or a zone and leaves the"
          + " rest."
    })
final class PutCommand implements Runnable {
  /** One feature, or a change to one, spelled out. */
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

    @Option(
        names = "--unset",
        paramLabel = "NAME",
        description = "A property to remove; repeat it for more.")
    private @Nullable List<String> removed;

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

  @Option(
      names = "--patch",
      description =
          "Change only what is given, also for a cell value, a position or a file, which then needs"
              + " no coordinates.")
  private boolean patch;

  @Option(
      names = "--lifetime",
      paramLabel = "TIME",
      description = "Delete the features after this long, such as 90m.")
  private @Nullable Duration lifetime;

  @Mixin private ConditionOption condition;
  @Mixin private FileOptions files;
  @Mixin private ServerOption server;
  @Mixin private Output output;

  @Override
  public void run() {
    List<Feature> upserts = List.of();
    List<Patch> patches = List.of();
    Point point = given.point;
    if (point == null && patch) {
      Path file = requireNonNull(given.file);
      patches = files.read(file, output, reading -> PatchFile.read(file, reading));
    } else if (point == null) {
      upserts =
          files
              .features(requireNonNull(given.file), FeatureFile.Wanted.of(kind()), output)
              .features();
    } else if (patch
        || point.removed != null
        || (point.where == null && kind() != LayerKind.VALUES)) {
      patches = List.of(new Patch(point.feature(), requireNonNullElse(point.removed, List.of())));
    } else {
      upserts = List.of(point.feature());
    }
    EditResult result =
        server.apply(
            new Edit.Batch(layer, upserts, List.of(), patches, lifetime, condition.unchangedSince));
    output.written(
        layer,
        result,
        "Added or changed " + Output.count(result.upserted(), "feature") + " in '" + layer + "'");
  }

  private @Nullable LayerKind kind() {
    return server.layer(layer).map(LayerInfo::kind).orElse(null);
  }
}
