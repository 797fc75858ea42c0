package io.scopecast.cli;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.client.Geofence;
import io.scopecast.client.GeofenceWatch;
import io.scopecast.client.Scopecast;
import io.scopecast.client.internal.Futures;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Fix;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.Trace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "zone",
    description = "Replay a GPS log, and tell when it enters a zone, dwells in it and leaves it.")
final class WatchCommand implements Runnable {
  private static final long CACHE_BYTES = 64 << 20;

  @Command(
      name = "watch",
      description = "Replay a GPS log against geofences.",
      subcommands = WatchCommand.class)
  static final class Group {}

  @ArgGroup(multiplicity = "1")
  private LayerSource source;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      required = true,
      description =
          "GPX, or a table like trace_id,time,lon,lat, which may also have an accuracy in metres.")
  private Path traceFile;

  @Option(
      names = "--margin",
      paramLabel = "LENGTH",
      description =
          "How far past a border a fix must be to count, as in 50m. It keeps noise from causing"
              + " events.")
  private String margin = "0m";

  @Option(
      names = "--dwell",
      paramLabel = "TIME",
      description = "Tell when a stay in a zone has lasted this long, as in 30s.")
  private @Nullable Duration dwell;

  @Option(
      names = "--where",
      paramLabel = "FILTER",
      description = "Which zones count, as in kind=depot.")
  private @Nullable String where;

  @Mixin private FileOptions files;
  @Mixin private ServerOption server;
  @Mixin private Output output;

  private final AtomicLong events = new AtomicLong();

  @Override
  public void run() {
    Geofence fence =
        Geofence.of(Query.zones(source.name()).where(requireNonNullElse(where, "")))
            .margin(Lengths.meters(margin, "--margin"))
            .dwell(requireNonNullElse(dwell, Duration.ZERO));
    List<Trace> traces =
        files.readBeside(source, traceFile, output, reading -> Trace.readAll(traceFile, reading));
    Scopecast.Builder builder = Scopecast.builder().cacheBytes(CACHE_BYTES);
    try (LayerClient opened =
        LayerClient.open(
            builder, source, FeatureFile.Wanted.of(LayerKind.ZONES), files, server, output)) {
      traces.forEach(trace -> replay(opened.client(), fence, trace));
    }
    output.note(
        "%s in %s."
            .formatted(
                Output.count(events.get(), "event"), Output.count(traces.size(), "journey")));
  }

  /**
   * Each journey starts afresh, outside all zones. Each fix waits for the events of the one before.
   */
  private void replay(Scopecast client, Geofence fence, Trace trace) {
    Printer printer = new Printer(trace.id());
    client.moveTo(trace.fixes().get(0));
    try (GeofenceWatch watch = client.watch(fence, printer)) {
      printer.await(watch.safeCircle());
      for (Fix fix : trace.fixes().subList(1, trace.fixes().size())) {
        client.moveTo(fix);
        printer.await(watch.safeCircle());
      }
    }
  }

  /** Prints the events of one journey, and ends the wait for a fix if the zones cannot be had. */
  private final class Printer implements Geofence.Listener {
    private final String traceId;
    private CompletableFuture<?> awaited = CompletableFuture.completedFuture(null);
    private @Nullable ScopecastException trouble;

    Printer(String traceId) {
      this.traceId = traceId;
    }

    void await(CompletableFuture<?> judged) {
      synchronized (this) {
        awaited = judged;
        if (trouble != null) {
          judged.completeExceptionally(trouble);
        }
      }
      Futures.await(judged);
    }

    @Override
    public void onEvent(Geofence.Event event) {
      events.incrementAndGet();
      String kind = event.kind().name().toLowerCase(Locale.ROOT);
      output.result(
          () ->
              Output.object()
                  .put("event", kind)
                  .put("zone", event.zone().id())
                  .put("trace_id", traceId)
                  .put("time", event.time().toString())
                  .put("lon", event.position().lon())
                  .put("lat", event.position().lat())
                  .put("cause", event.cause().name().toLowerCase(Locale.ROOT)),
          () ->
              String.format(
                  Locale.ROOT,
                  "%s  %s  %-5s %s at lon %.5f, lat %.5f%s",
                  event.time(),
                  traceId,
                  kind,
                  event.zone().id(),
                  event.position().lon(),
                  event.position().lat(),
                  event.cause() == Geofence.Cause.CROSSING ? ", between two fixes" : ""));
    }

    @Override
    public synchronized void onStale(ScopecastException cause) {
      trouble = cause;
      awaited.completeExceptionally(cause);
    }

    @Override
    public void onError(ScopecastException failure) {
      onStale(failure);
    }
  }
}
