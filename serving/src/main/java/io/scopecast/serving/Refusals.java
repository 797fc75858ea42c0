package io.scopecast.serving;

import io.grpc.Status;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.stream.Stream;

/** Counts the calls that a service turns away, over gRPC and HTTP alike. */
@Singleton
final class Refusals {
  private final MeterRegistry registry;

  Refusals(MeterRegistry registry) {
    this.registry = registry;
    Stream.of(Status.UNAUTHENTICATED, Status.PERMISSION_DENIED, Status.RESOURCE_EXHAUSTED)
        .forEach(this::counter);
  }

  void count(Status refusal) {
    counter(refusal).increment();
  }

  private Counter counter(Status status) {
    return Counter.builder("scopecast.refusals")
        .description("Calls refused for their token, their origin or their connection's limits")
        .tag("status", status.getCode().name())
        .register(registry);
  }
}
