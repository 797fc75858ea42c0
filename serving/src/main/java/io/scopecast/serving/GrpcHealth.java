package io.scopecast.serving;

import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.protobuf.services.HealthStatusManager;
import io.scopecast.wire.ThreadLoop;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Serves gRPC's health protocol from the same checks as {@code /q/health/ready}. */
@Singleton
final class GrpcHealth {
  /** The name of a service that is up for as long as the process is, for a liveness probe. */
  private static final String LIVENESS = "liveness";

  private static final long WATCH_NANOS = Duration.ofMillis(250).toNanos();

  private final List<HealthCheck> checks;
  private final HealthStatusManager statuses = new HealthStatusManager();
  private final ThreadLoop loop = new ThreadLoop("scopecast-health");

  GrpcHealth(@Readiness Instance<HealthCheck> checks) {
    this.checks = checks.stream().toList();
  }

  /** The service that reports on the whole server, and on each of these by name. */
  ServerServiceDefinition serviceFor(List<String> names) {
    statuses.setStatus(LIVENESS, ServingStatus.SERVING);
    keepWatchersUpToDate(names);
    return ServerInterceptors.intercept(
        statuses.getHealthService(),
        new ServerInterceptor() {
          @Override
          public <Q, R> ServerCall.Listener<Q> interceptCall(
              ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
            update(names);
            return next.startCall(call, headers);
          }
        });
  }

  @PreDestroy
  void close() {
    loop.close();
  }

  private void keepWatchersUpToDate(List<String> names) {
    loop.schedule(WATCH_NANOS, () -> keepWatchersUpToDate(names));
    update(names);
  }

  private synchronized void update(List<String> names) {
    ServingStatus status =
        checks.stream().allMatch(check -> check.call().getStatus() == HealthCheckResponse.Status.UP)
            ? ServingStatus.SERVING
            : ServingStatus.NOT_SERVING;
    statuses.setStatus(HealthStatusManager.SERVICE_NAME_ALL_SERVICES, status);
    names.forEach(name -> statuses.setStatus(name, status));
  }
}
