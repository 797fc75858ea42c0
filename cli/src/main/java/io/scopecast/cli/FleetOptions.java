package io.scopecast.cli;

import static java.util.Objects.requireNonNull;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scopecast.auth.Credentials;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.emulator.Figures;
import io.scopecast.emulator.Fleet;
import io.scopecast.emulator.MapFeed;
import io.scopecast.emulator.MetricsEndpoint;
import io.scopecast.emulator.RecordedChanges;
import io.scopecast.emulator.Trips;
import io.scopecast.formats.Trace;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The settings that {@code demo} and {@code emulate} share, and the run itself. */
final class FleetOptions {
  private static final int MAX_CLIENTS = 100_000;
  private static final int MAX_EDITS_PER_SECOND = 10_000;
  private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(1);

  /** Generated trips run this much faster than the ten seconds of driving between two fixes. */
  private static final Duration GENERATED_FIX_INTERVAL = Duration.ofMillis(200);

  /** Gives a prefetch the time to return, as any real interval between fixes would. */
  private static final Duration WATCHED_FIX_INTERVAL = Duration.ofMillis(100);

  /**
   * What to run.
   *
   * @param traces empty for generated trips
   * @param duration null to run until the traces end
   * @param lingers whether to drive on after that for as long as the map is open
   * @param changes to replay; the run does not end before they are committed
   * @param ownMap the map of a server that was started for this run
   */
  record Run(
      String cellAddress,
      Credentials credentials,
      List<String> layers,
      Function<LayerInfo, Query> queries,
      List<Trace> traces,
      int clients,
      @Nullable Duration duration,
      boolean lingers,
      double editsPerSecond,
      @Nullable RecordedChanges changes,
      double disconnectChance,
      @Nullable URI ownMap) {}

  /** The values of {@code --freshness}. */
  enum FreshnessKind {
    STRICT,
    BOUNDED,
    OFFLINE
  }

  @Option(
      names = "--location-scheme",
      paramLabel = "KIND",
      description = "How clients validate cell values: ${COMPLETION-CANDIDATES}.")
  private LocationScheme locationScheme = LocationScheme.AUTO;

  @Option(
      names = "--freshness",
      paramLabel = "KIND",
      defaultValue = "bounded",
      description = "One of: strict, bounded, offline.")
  private FreshnessKind freshness;

  @Option(
      names = "--cache-bytes",
      paramLabel = "N",
      description = "The size of each client's cache.")
  private long cacheBytes = 4 << 20;

  @Option(
      names = "--max-staleness",
      paramLabel = "TIME",
      defaultValue = "5s",
      description = "How old a bounded answer may be.")
  private Duration maxStaleness;

  @Mixin private CacheOptions cache;

  @Option(
      names = "--watch",
      description =
          "Also watch each query, which prefetches. A trace then runs at ten fixes a second.")
  private boolean watch;

  @Option(
      names = "--broadcast",
      description =
          "Have clients stay subscribed to their cells and hear of every change, as in the papers."
              + " Only such clients get the reports that --reports picks.")
  private boolean broadcast;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds the trips and the edits.")
  private long seed = 1;

  @Mixin private MetricsOptions metricsOptions;

  @Option(
      names = "--map",
      paramLabel = "URL",
      description =
          "Show the clients on the live map of a running server, such as http://localhost:8080.")
  private @Nullable URI map;

  static void check(int clients, double editsPerSecond, double disconnectChance) {
    if (!(disconnectChance >= 0 && disconnectChance <= 1)) {
      throw new IllegalArgumentException("--disconnects must be from 0 to 1");
    }
    if (clients < 1 || clients > MAX_CLIENTS) {
      throw new IllegalArgumentException("--clients must be from 1 to " + MAX_CLIENTS);
    }
    if (!(editsPerSecond >= 0 && editsPerSecond <= MAX_EDITS_PER_SECOND)) {
      throw new IllegalArgumentException("--edits must be from 0 to " + MAX_EDITS_PER_SECOND);
    }
  }

  /** Runs a fleet, shows how it is doing, and prints its figures. Any wrong answer is a failure. */
  void run(Run run, ScopecastAdmin admin, Output output) throws IOException, InterruptedException {
    if (map != null && !map.toString().matches("https?://.+")) {
      throw new IllegalArgumentException("--map must be a URL such as http://localhost:8080");
    }
    URI shownOn = run.ownMap() != null ? run.ownMap() : map;

    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    registry.config().commonTags(cache.tags());
    try (MetricsEndpoint metrics = metricsOptions.serve(registry)) {
      Fleet fleet = new Fleet(plan(run), admin, registry);
      // After Ctrl-C too, the emulator's edits must leave the user's layer.
      Thread cleanUp = new Thread(() -> fleet.abort(cause -> warnOfLeftovers(run, cause, output)));
      Runtime.getRuntime().addShutdownHook(cleanUp);
      try (fleet;
          MapFeed feed =
              shownOn == null
                  ? null
                  : new MapFeed(fleet, shownOn, run.credentials().token(), output::note)) {
        output.note("Client metrics: " + metrics.url());
        if (shownOn != null) {
          output.note(
              "\nLive map: "
                  + shownOn
                  + "\n"
                  + (run.lingers() ? "The fleet drives on for as long as the map is open.\n" : ""));
        }
        follow(
            fleet, run.duration(), () -> run.lingers() && feed != null && feed.isViewed(), output);
      }
      Figures figures = fleet.figures();
      output.result(() -> FiguresText.json(figures), () -> FiguresText.summary(figures));
      Optional<String> problem = fleet.firstProblem();
      if (problem.isPresent()) {
        throw new ScopecastException(
            ScopecastException.Code.INTERNAL,
            "%d wrong and %d failed; the first: %s"
                .formatted(figures.wrong(), figures.failed(), problem.get()));
      }
    }
  }

  private static void warnOfLeftovers(Run run, String cause, Output output) {
    // A server that was started for the run goes with it, data and all.
    if (run.ownMap() == null) {
      output.note("warning: could not undo the emulator's edits: " + cause);
    }
  }

  private Fleet.Plan plan(Run run) {
    boolean generated = run.traces().isEmpty();
    return new Fleet.Plan(
        run.cellAddress(),
        run.credentials(),
        run.layers(),
        run.queries(),
        watch,
        region ->
            generated ? Trips.generated(run.clients(), region, seed) : Trips.recorded(run.traces()),
        generated ? GENERATED_FIX_INTERVAL : watch ? WATCHED_FIX_INTERVAL : Duration.ZERO,
        run.disconnectChance(),
        run.editsPerSecond(),
        run.changes(),
        (broadcast ? Scopecast.builder().broadcast() : Scopecast.builder())
            .cacheBytes(cacheBytes)
            .encoding(cache.encoding())
            .policy(cache.policy())
            .locationScheme(locationScheme)
            .freshness(freshness()),
        seed);
  }

  private Freshness freshness() {
    return switch (freshness) {
      case STRICT -> Freshness.STRICT;
      case BOUNDED -> Freshness.bounded(maxStaleness);
      case OFFLINE -> Freshness.OFFLINE;
    };
  }

  private static void follow(
      Fleet fleet, @Nullable Duration duration, BooleanSupplier lingers, Output output)
      throws InterruptedException {
    long started = System.nanoTime();
    for (int tick = 1; ; tick++) {
      Duration due = PROGRESS_INTERVAL.multipliedBy(tick);
      boolean last = duration != null && due.compareTo(duration) >= 0 && !lingers.getAsBoolean();
      Duration wait =
          (last ? requireNonNull(duration) : due).minusNanos(System.nanoTime() - started);
      if (fleet.awaitArrival(wait)
          || (last && fleet.awaitReplay(due.minusNanos(System.nanoTime() - started)))) {
        return;
      }
      if (!output.isJson()) {
        output.note(
            (tick % 30 == 1 ? FiguresText.PROGRESS_HEADER + "\n" : "")
                + FiguresText.progress(due, fleet.figures()));
      }
    }
  }
}
