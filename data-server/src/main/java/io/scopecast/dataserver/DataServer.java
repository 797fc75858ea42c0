package io.scopecast.dataserver;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.wire.ThreadLoop;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Opens the store at start-up, and owns the replica that serves it. */
@Startup
@Singleton
final class DataServer {
  private final Database database;
  private final ThreadLoop loop = new ThreadLoop("scopecast-data");
  private final Replica replica;

  /** Half of the cores stay free for quick queries. The replica bounds the tasks that wait. */
  private final ExecutorService searchers =
      Executors.newFixedThreadPool(
          Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
          task -> new Thread(task, "scopecast-search"));

  DataServer(
      DataServerConfig config,
      @ConfigProperty(name = "scopecast.cell-level") int cellLevel,
      MeterRegistry registry) {
    database =
        config
            .url()
            .map(
                url ->
                    Database.postgres(
                        url,
                        config.user(),
                        config.password().orElse(""),
                        config.schema().orElse(null)))
            .orElseGet(() -> Database.sqlite(config.dir()));
    Replica.Settings settings =
        new Replica.Settings(
            Replica.Settings.DEFAULT.heartbeat(),
            config.retainedRevisions(),
            config.scopeBytes().orElse(Runtime.getRuntime().maxMemory() / 4));
    replica =
        new Replica(
            new S2Grid(cellLevel), new SqlStore(database, cellLevel), loop, settings, searchers);
    Gauge.builder("scopecast.data.revision", replica, r -> (double) r.version().revision())
        .description("The latest revision")
        .register(registry);
    Gauge.builder("scopecast.data.staleness.seconds", replica, r -> r.staleness().toNanos() / 1e9)
        .description("Time since the store last confirmed that this replica was up to date")
        .register(registry);
    Gauge.builder("scopecast.data.scope.bytes", replica, r -> (double) r.scopeBytes())
        .description("The estimated memory of the scopes that are remembered")
        .register(registry);
    Gauge.builder("scopecast.data.queued.queries", replica, Replica::waitingQueries)
        .description("Costly queries that are waiting for their turn")
        .register(registry);
    Gauge.builder("scopecast.data.layers", replica, r -> r.layers().size())
        .description("Layers held")
        .register(registry);
    Gauge.builder(
            "scopecast.data.features",
            replica,
            r -> r.layers().stream().mapToDouble(LayerInfo::size).sum())
        .description("Features held, in all layers")
        .register(registry);
  }

  /** A cell service in the same process takes this in place of a remote data server. */
  @Produces
  @Singleton
  Replica replica() {
    return replica;
  }

  @Produces
  @Singleton
  FollowedLayers followedLayers(MeterRegistry registry) {
    return new FollowedLayers(database, replica, registry);
  }

  @Produces
  @Readiness
  @Singleton
  HealthCheck readiness() {
    return () -> HealthCheckResponse.named("store").status(replica.isVouching()).build();
  }

  @PreDestroy
  void close() throws IOException {
    replica.close();
    searchers.shutdownNow();
    loop.close();
    database.close();
  }
}
