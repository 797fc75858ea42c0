package io.scopecast.cli;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.emulator.MetricsEndpoint;
import io.scopecast.sources.FollowListener;
import io.scopecast.sources.FollowOptions;
import io.scopecast.sources.Follower;
import io.scopecast.sources.Source;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "follow",
    description = {
      "Keep a layer equal to a PostgreSQL table, a GBFS feed, a URL or a file.",
      "It runs until it is stopped, and goes on from there when it is started again."
    })
final class FollowCommand implements Callable<Integer>, FollowListener {
  private static final Duration TIME_TO_STOP = Duration.ofSeconds(3);

  @Parameters(
      paramLabel = "SOURCE",
      description =
          "postgresql://user@host/database, a GBFS discovery file, or any URL or file that import"
              + " reads.")
  private String address;

  @Option(
      names = "--layer",
      paramLabel = "NAME",
      required = true,
      description = "The layer to keep. It is created if need be.")
  private String layer;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description = "Either points or zones. By default the source decides.")
  private @Nullable LayerKind kind;

  @Option(
      names = "--every",
      paramLabel = "TIME",
      description =
          "How often to poll. By default a feed is polled as its ttl says, or else every 10s, and a"
              + " table is replicated.")
  private @Nullable Duration every;

  @Option(
      names = "--select",
      paramLabel = "NAME",
      split = ",",
      description = "The columns or properties to keep; all by default.")
  private @Nullable List<String> select;

  @Option(
      names = "--remove",
      description =
          "End the following for good, and drop what it made in the database. The layer keeps its"
              + " features.")
  private boolean remove;

  @Mixin private SourceOptions sources;
  @Mixin private FileOptions files;
  @Mixin private MetricsOptions metrics;
  @Mixin private ServerOption server;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    try (ScopecastAdmin admin = ScopecastAdmin.connect(server.address(), server.credentials());
        Source source =
            sources.open(address, new FollowOptions(layer, kind, every, select, files.options()));
        Follower follower = new Follower(source, layer, admin, registry, this)) {
      if (remove) {
        follower.remove();
        output.result(
            () -> Output.object().put("event", "removed").put("layer", layer).put("time", now()),
            () -> "Layer '" + layer + "' is no longer followed.");
        return 0;
      }
      try (MetricsEndpoint endpoint = metrics.serve(registry)) {
        output.note(
            "Following "
                + source.name()
                + " into layer '"
                + layer
                + "'. Metrics are at "
                + endpoint.url()
                + ". Ctrl-C stops it.");
        run(follower);
      }
    } catch (ScopecastException e) {
      throw ServerOption.withHint(e);
    }
    return 0;
  }

  @Override
  public void onNote(String note) {
    output.note(note);
  }

  @Override
  public void onWritten(EditResult result) {
    output.written(
        layer,
        result,
        Output.object().put("event", "written").put("time", now()),
        String.format(
            Locale.ROOT,
            "%s  %,d new or changed, %,d deleted",
            now(),
            result.upserted(),
            result.deleted()));
  }

  @Override
  public void onTrouble(String cause, Duration pause) {
    output.note(
        now()
            + "  warning: "
            + cause.replaceFirst("\\.$", "")
            + ". The layer stays as it is; trying again in "
            + Durations.brief(pause.plusMillis(500))
            + ".");
    if (output.isJson()) {
      output.result(
          () ->
              Output.object()
                  .put("event", "failed")
                  .put("layer", layer)
                  .put("time", now())
                  .put("message", cause),
          () -> "");
    }
  }

  private void run(Follower follower) throws InterruptedException {
    // A server that does not answer must not keep the process from ending. The lease then just runs
    // out.
    Thread stop =
        new Thread(
            () ->
                CompletableFuture.runAsync(() -> close(follower))
                    .completeOnTimeout(null, TIME_TO_STOP.toMillis(), TimeUnit.MILLISECONDS)
                    .join());
    Runtime.getRuntime().addShutdownHook(stop);
    try {
      follower.run();
    } catch (RuntimeException | InterruptedException e) {
      Runtime.getRuntime().removeShutdownHook(stop);
      throw e;
    }
  }

  private void close(Follower follower) {
    try {
      follower.close();
    } catch (IOException | ScopecastException e) {
      output.note("warning: could not give the layer up: " + e.getMessage());
    }
  }

  private static String now() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
