package io.scopecast.serving;

import io.grpc.Attributes;
import io.grpc.ServerTransportFilter;
import io.quarkus.arc.Unremovable;
import io.quarkus.grpc.api.ServerBuilderCustomizer;
import io.quarkus.grpc.runtime.config.GrpcServerConfiguration;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.grpc.VertxServerBuilder;
import jakarta.inject.Singleton;

/** Puts the {@link Gate} on the gRPC server, to which Quarkus's HTTP rules do not apply. */
@Singleton
@Unremovable
public final class GrpcSetup implements ServerBuilderCustomizer<VertxServerBuilder> {
  private final Gate gate;
  private final TlsConfig tls;
  private final LimitsConfig limits;

  GrpcSetup(Access access, TlsConfig tls, LimitsConfig limits, Refusals refusals) {
    if (tls.certificate().isPresent() != tls.key().isPresent()
        || (tls.clientCa().isPresent() && tls.key().isEmpty())) {
      throw new IllegalStateException(
          "TLS needs both scopecast.tls.certificate and scopecast.tls.key");
    }
    this.gate = new Gate(access, refusals);
    this.tls = tls;
    this.limits = limits;
  }

  @Override
  public void customize(GrpcServerConfiguration config, VertxServerBuilder builder) {
    builder.intercept(gate);
    builder.addTransportFilter(
        new ServerTransportFilter() {
          @Override
          public Attributes transportReady(Attributes attributes) {
            return attributes.toBuilder().set(Allowance.KEY, new Allowance(limits)).build();
          }
        });
    // Quarkus's own setting for this takes a key store, and not a PEM file.
    tls.clientCa()
        .map(ca -> new PemTrustOptions().addCertPath(ca.toString()))
        .ifPresent(trust -> builder.useSsl(options -> options.setTrustOptions(trust)));
  }
}
