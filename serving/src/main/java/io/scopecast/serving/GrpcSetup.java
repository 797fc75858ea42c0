package io.scopecast.serving;

import io.grpc.Attributes;
import io.grpc.ServerTransportFilter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.arc.Unremovable;
import io.quarkus.grpc.api.ServerBuilderCustomizer;
import io.quarkus.grpc.runtime.config.GrpcServerConfiguration;
import io.vertx.core.http.ClientAuth;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.grpc.VertxServerBuilder;
import jakarta.inject.Singleton;

/** Puts TLS and the {@link Gate} on the gRPC server, to which Quarkus's HTTP rules do not apply. */
@Singleton
@Unremovable
public final class GrpcSetup implements ServerBuilderCustomizer<VertxServerBuilder> {
  private final Gate gate;
  private final TlsConfig tls;
  private final LimitsConfig limits;

  GrpcSetup(Access access, TlsConfig tls, LimitsConfig limits, MeterRegistry registry) {
    if (tls.certificate().isPresent() != tls.key().isPresent()
        || (tls.clientCa().isPresent() && tls.key().isEmpty())) {
      throw new IllegalStateException(
          "TLS needs both scopecast.tls.certificate and scopecast.tls.key");
    }
    this.gate = new Gate(access.tokens(), registry);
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
    if (tls.certificate().isPresent()) {
      builder.useSsl(this::secure);
    }
  }

  private void secure(HttpServerOptions options) {
    options
        .setSsl(true)
        .setUseAlpn(true)
        .setKeyCertOptions(
            new PemKeyCertOptions()
                .setCertPath(tls.certificate().orElseThrow().toString())
                .setKeyPath(tls.key().orElseThrow().toString()));
    tls.clientCa()
        .ifPresent(
            ca ->
                options
                    .setClientAuth(ClientAuth.REQUIRED)
                    .setTrustOptions(new PemTrustOptions().addCertPath(ca.toString())));
  }
}
