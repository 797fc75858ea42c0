package io.scopecast.cellservice;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.arc.DefaultBean;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.scopecast.core.cell.CellHost;
import io.scopecast.core.cell.CellSettings;
import io.scopecast.core.grid.S2Grid;
import io.scopecast.core.protocol.DataApi;
import io.scopecast.wire.RemoteDataServer;
import io.scopecast.wire.ThreadLoop;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Starts the cell host, and owns it. */
@Startup
@Singleton
final class CellService {
  private final ThreadLoop loop = new ThreadLoop("scopecast-cells");
  private final CellHost host;

  CellService(CellServiceConfig config, DataApi dataServer, MeterRegistry registry) {
    CellSettings settings =
        new CellSettings(config.reportInterval(), config.reportBytes(), config.retainedRevisions());
    host =
        new CellHost(
            new S2Grid(config.level()), dataServer, loop, settings, new SplittableRandom());
    gauge(registry, "subscribers", "Open subscriptions", CellHost::subscribers);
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
  static DataApi remoteDataServer(CellServiceConfig config) {
    return new RemoteDataServer(config.dataServer());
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

  void stop(@Observes ShutdownEvent event) {
    host.close();
    loop.close();
  }

  private void gauge(
      MeterRegistry registry, String name, String description, ToDoubleFunction<CellHost> value) {
    Gauge.builder("scopecast.cell." + name, host, value)
        .description(description)
        .register(registry);
  }
}
