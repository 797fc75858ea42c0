package io.scopecast.cellservice;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.arc.DefaultBean;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.scopecast.auth.Credentials;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.cell.Sharding;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.schedule.DownlinkSettings;
import io.scopecast.serverwire.DataServers;
import io.scopecast.serverwire.WireSizes;
import io.scopecast.serving.TlsConfig;
import io.scopecast.wire.Channels;
import io.scopecast.wire.QueryTimers;
import io.scopecast.wire.ThreadLoop;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/** Starts the cell host, and owns it. */
@Startup
@Singleton
final class CellService {
  private static final long DRAIN_NANOS = Duration.ofSeconds(10).toNanos();
  private static final long TROUBLE_NANOS = Duration.ofSeconds(5).toNanos();

  private final ThreadLoop loop = new ThreadLoop("scopecast-cells");
  private final ThreadLoop logLoop = new ThreadLoop("scopecast-log");
  private final CellHost host;

  CellService(
      CellServiceConfig config,
      @ConfigProperty(name = "scopecast.cell-level") int cellLevel,
      DataApi dataServer,
      MeterRegistry registry) {
    host =
        new CellHost(
            new S2Grid(cellLevel),
            dataServer,
            loop,
            logLoop,
            settings(config, dataServer instanceof DataServers),
            new WireSizes(),
            new Random());
    gauge(
        registry,
        "queued.queries",
        "Queries waiting for a downlink, or on one",
        h -> h.downlinks().queued());
    count(
        registry,
        "crossings",
        "Queries asked again after a handoff",
        h -> (double) h.downlinks().crossings());
    count(
        registry,
        "recrossings",
        "Queries asked again after a second handoff",
        h -> (double) h.downlinks().recrossings());
    count(
        registry,
        "skipped.reports",
        "Reports left out because a subscriber was not reading",
        h -> (double) h.skippedReports());
    count(
        registry,
        "repeated.answers",
        "Queries given an answer that the service remembered",
        h -> (double) h.repeatedAnswers());
    logTrouble("");
    gauge(registry, "subscribers", "Open subscriptions", CellHost::subscribers);
    gauge(
        registry, "views", "Filters and projections for which commits are judged", CellHost::views);
    gauge(registry, "active.cells", "Cells that have subscribers", CellHost::activeCells);
    gauge(
        registry,
        "revision",
        "The revision up to which the log has been followed",
        h -> (double) h.revision());
    gauge(
        registry,
        "staleness.seconds",
        "Time since the log was last known to be complete",
        h -> h.staleness().map(age -> age.toNanos() / 1e9).orElse(Double.NaN));
  }

  @Produces
  @DefaultBean
  @Singleton
  static DataApi remoteDataServer(CellServiceConfig config, TlsConfig tls) {
    Credentials credentials = Credentials.NONE.withToken(config.dataServerToken().orElse(null));
    if (config.dataServerCa().isPresent()) {
      credentials =
          credentials
              .withTls(config.dataServerCa().get())
              .withCertificate(tls.certificate().orElse(null), tls.key().orElse(null));
    }
    return new DataServers(config.dataServer(), credentials);
  }

  @Produces
  @Singleton
  static QueryTimers timers(MeterRegistry registry) {
    return new QueryTimers(registry, "scopecast.cell.query");
  }

  @Produces
  @Singleton
  CellHost host() {
    return host;
  }

  @Produces
  @Readiness
  @Singleton
  HealthCheck readiness() {
    return () -> HealthCheckResponse.named("change log").status(host.isVouching()).build();
  }

  /** Sends subscribers elsewhere, and lets the queries that are queued have their answers. */
  void stop(@Observes ShutdownEvent event) throws InterruptedException {
    host.drain();
    for (long deadline = System.nanoTime() + DRAIN_NANOS;
        host.downlinks().queued() > 0 && System.nanoTime() - deadline < 0; ) {
      Thread.sleep(20);
    }
  }

  /** Only now, since the last queries still needed the log. */
  @PreDestroy
  void close() {
    host.close();
    logLoop.close();
    loop.close();
  }

  /** Says why the data server cannot be followed, each time that the reason changes. */
  private void logTrouble(String last) {
    String now = host.trouble().orElse("");
    loop.schedule(TROUBLE_NANOS, () -> logTrouble(now));
    if (!now.isEmpty() && !now.equals(last)) {
      Logger.getLogger(CellService.class).warn("Cannot follow the change log: " + now);
    }
  }

  private void gauge(
      MeterRegistry registry, String name, String description, ToDoubleFunction<CellHost> value) {
    Gauge.builder("scopecast.cell." + name, host, value)
        .description(description)
        .register(registry);
  }

  private void count(
      MeterRegistry registry, String name, String description, ToDoubleFunction<CellHost> value) {
    FunctionCounter.builder("scopecast.cell." + name, host, value)
        .description(description)
        .register(registry);
  }

  private static CellSettings settings(CellServiceConfig config, boolean isDataRemote) {
    List<String> shards = config.shards().orElse(List.of());
    shards.forEach(Channels::check);
    return new CellSettings(
        config.reports(),
        config.reportInterval(),
        config.reportBytes(),
        config.retainedRevisions(),
        new DownlinkSettings(
            config.downlinkRate(),
            config.queueLength(),
            config.scheduler(),
            config.higherFirstProb(),
            config.urgReq()),
        new Sharding(shards, config.shard()),
        isDataRemote ? config.scopeBytes().orElse(Runtime.getRuntime().maxMemory() / 4) : 0);
  }
}
