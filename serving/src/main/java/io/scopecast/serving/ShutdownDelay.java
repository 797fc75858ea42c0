package io.scopecast.serving;

import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Gives load balancers the time to learn that a service is going, before it refuses anything. */
@Singleton
final class ShutdownDelay {
  private final ShutdownConfig config;
  private volatile boolean isStopping;

  ShutdownDelay(ShutdownConfig config) {
    this.config = config;
  }

  @Produces
  @Readiness
  @Singleton
  HealthCheck readiness() {
    return () -> HealthCheckResponse.named("running").status(!isStopping).build();
  }

  void linger(@Observes @Priority(0) ShutdownEvent event) throws InterruptedException {
    isStopping = true;
    Thread.sleep(config.delay().toMillis());
  }
}
