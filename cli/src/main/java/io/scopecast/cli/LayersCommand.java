package io.scopecast.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.Following;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.formats.LayerJson;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "layers", description = "List the layers, or create or drop one.")
final class LayersCommand implements Runnable {
  @Mixin private ServerOption server;
  @Mixin private Output output;

  @Override
  public void run() {
    List<LayerInfo> layers = server.withAdmin(ScopecastAdmin::layers);
    output.result(
        () -> json(layers),
        () -> layers.isEmpty() ? "No layers yet; see 'scopecast import --help'." : table(layers));
  }

  @Command(name = "create", description = "Create an empty layer.")
  void create(
      @Parameters(paramLabel = "NAME", description = "The new layer.") String name,
      @Option(
              names = "--kind",
              paramLabel = "KIND",
              defaultValue = "points",
              description = "One of: ${COMPLETION-CANDIDATES}.")
          LayerKind kind,
      @Option(
              names = "--distribution",
              paramLabel = "NAME",
              description = "For values: the layer of scopes to use.")
          @Nullable String distribution,
      @Mixin ServerOption target,
      @Mixin Output printer) {
    printer.written(
        name,
        target.apply(new Edit.CreateLayer(name, kind, distribution)),
        "Created layer '" + name + "'");
  }

  @Command(name = "drop", description = "Remove a layer with all its features.")
  void drop(
      @Parameters(paramLabel = "NAME", description = "The layer to remove.") String name,
      @Mixin ServerOption target,
      @Mixin Output printer) {
    printer.written(name, target.apply(new Edit.DropLayer(name)), "Dropped layer '" + name + "'");
  }

  private static JsonNode json(List<LayerInfo> layers) {
    return JsonNodeFactory.instance.arrayNode().addAll(layers.stream().map(LayerJson::of).toList());
  }

  private static String describe(Following following) {
    return (following.age() == null ? "not yet loaded" : Durations.brief(following.age()) + " old")
        + ", from "
        + following.source()
        + (following.active() ? "" : "; its follower is not running");
  }

  private static String table(List<LayerInfo> layers) {
    int width = layers.stream().mapToInt(layer -> layer.name().length()).reduce(5, Math::max);
    String start = "%-" + width + "s  %-6s  ";
    StringJoiner lines = new StringJoiner("\n");
    lines.add((start + "%10s  %10s").formatted("LAYER", "KIND", "FEATURES", "REVISION"));
    for (LayerInfo layer : layers) {
      lines.add(
          String.format(
                  Locale.ROOT,
                  start + "%,10d  %10d",
                  layer.name(),
                  layer.kind(),
                  layer.size(),
                  layer.revision())
              + (layer.distribution() == null ? "" : "  over " + layer.distribution())
              + (layer.following() == null ? "" : "  " + describe(layer.following())));
    }
    return lines.toString();
  }
}
