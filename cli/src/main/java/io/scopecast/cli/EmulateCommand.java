package io.scopecast.cli;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.auth.Credentials;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.feature.Feature;
import io.scopecast.emulator.RecordedChanges;
import io.scopecast.formats.ChangeFile;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.Trace;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "emulate",
    description = {
      "Drive a fleet of real clients, and hold every answer against brute force.",
      "With --file it starts services of its own."
    })
final class EmulateCommand implements Callable<Integer> {
  private static final int DEFAULT_CLIENTS = 100;
  private static final Duration DEFAULT_DURATION = Duration.ofSeconds(10);

  @ArgGroup(multiplicity = "1")
  private LayerSource source;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description =
          "Replay GPX, or a table like trace_id,time,lon,lat, as fast as possible, with a client"
              + " for each trace. Without it, trips are generated.")
  private @Nullable Path traceFile;

  @Option(
      names = "--changes",
      paramLabel = "FILE",
      description =
          "Replay a table like time,id,bikes as edits to the layer, spread over the run. A running"
              + " server's clients see them; the original features are put back at the end, after"
              + " Ctrl-C too.")
  private @Nullable Path changeFile;

  @Option(
      names = "--clients",
      paramLabel = "N",
      description = "How many clients: by default 100, or one for every trace.")
  private @Nullable Integer clients;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description =
          "How long to drive: by default 10s, or until the traces end. --changes take this long:"
              + " by default half a second for each batch, from 10s to 60s.")
  private @Nullable Duration duration;

  @Option(
      names = "--edits",
      paramLabel = "RATE",
      description =
          "Edits a second. They touch only features that the emulator adds, and removes at the"
              + " end.")
  private double editsPerSecond;

  @Option(
      names = "--disconnects",
      paramLabel = "CHANCE",
      description = "The chance, at each fix, that a client loses coverage for 5 to 30 fixes.")
  private double disconnectChance;

  @Option(
      names = "--query",
      paramLabel = "KIND",
      description =
          "One of: ${COMPLETION-CANDIDATES}. By default the layer and the other options decide.")
  private QueryOptions.@Nullable Kind queryKind;

  @Mixin private QueryOptions queries;
  @Mixin private FileOptions files;
  @Mixin private ServerOption server;

  @Option(
      names = "--data-server",
      paramLabel = "HOST:PORT",
      description = "The data server, if it runs apart from the cell service at --server.")
  private @Nullable String dataServer;

  @Mixin private FleetOptions fleet;
  @Mixin private CellOptions cells;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    FleetOptions.check(
        requireNonNullElse(clients, DEFAULT_CLIENTS), editsPerSecond, disconnectChance);
    Path trace = traceFile;
    List<Trace> traces =
        trace == null
            ? List.of()
            : files.readBeside(source, trace, output, reading -> Trace.readAll(trace, reading));
    queries.readPlace(source, files, output);
    FeatureFile.Wanted wanted = queries.wanted(source, queryKind);
    if (source.file == null) {
      if (!cells.settings().isEmpty()) {
        output.note(
            "warning: a running server keeps its own --reports, --scheduler and --downlink-rate;"
                + " give them to 'serve'");
      }
      try (ScopecastAdmin admin =
          ScopecastAdmin.connect(
              requireNonNullElse(dataServer, server.address()), server.credentials())) {
        fleet.run(run(server.address(), server.credentials(), traces, admin, null), admin, output);
      } catch (ScopecastException e) {
        throw ServerOption.withHint(e);
      }
      return 0;
    }
    FeatureFile features = files.features(source.file, wanted, output);
    try (TemporaryServer own = new TemporaryServer(cells, output);
        ScopecastAdmin admin = ScopecastAdmin.connect(own.service().address())) {
      output.warnings(features.importInto(source.name(), null, admin::apply));
      fleet.run(
          run(own.service().address(), Credentials.NONE, traces, admin, own.map()), admin, output);
    }
    return 0;
  }

  private FleetOptions.Run run(
      String address,
      Credentials credentials,
      List<Trace> traces,
      ScopecastAdmin admin,
      @Nullable URI ownMap) {
    RecordedChanges changes = changeFile == null ? null : changes(changeFile, admin);
    Duration usualDuration = changes == null ? DEFAULT_DURATION : changes.duration();
    return new FleetOptions.Run(
        address,
        credentials,
        List.of(source.name()),
        layer ->
            queries.query(
                requireNonNullElse(queryKind, queries.kindFor(layer.kind())),
                layer.name(),
                layer.properties()),
        clients == null ? traces : traces.stream().limit(clients).toList(),
        requireNonNullElse(clients, DEFAULT_CLIENTS),
        duration == null && traces.isEmpty() ? usualDuration : duration,
        false,
        editsPerSecond,
        changes,
        disconnectChance,
        ownMap);
  }

  private RecordedChanges changes(Path file, ScopecastAdmin admin) {
    // Even for --file the server's features count, since an import repairs zones.
    List<Feature> layer = admin.export(source.name()).features();
    boolean running = source.file == null;
    List<ChangeFile.Batch> batches =
        files.changes(file, layer, running && traceFile == null, output);
    return new RecordedChanges(
        source.name(),
        batches,
        requireNonNullElse(duration, RecordedChanges.usualDuration(batches.size())),
        running);
  }
}
