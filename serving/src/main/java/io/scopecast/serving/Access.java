package io.scopecast.serving;

import io.quarkus.runtime.Startup;
import io.scopecast.wire.Tokens;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Holds the tokens, guards the HTTP routes with them, and refuses to start wide open. */
@Startup
@Singleton
public final class Access {
  /** Probes carry no token, and these tell nothing but whether the service is up. */
  private static final Set<String> OPEN_ROUTES =
      Set.of("/q/health", "/q/health/live", "/q/health/ready", "/q/health/started");

  private final Tokens tokens;

  Access(
      AuthConfig config,
      @ConfigProperty(name = "quarkus.grpc.server.host") String grpcHost,
      @ConfigProperty(name = "quarkus.http.host") String httpHost) {
    tokens =
        new Tokens(config.readTokens().orElse(List.of()), config.writeTokens().orElse(List.of()));
    for (String host : List.of(grpcHost, httpHost)) {
      if (tokens.wouldExpose(host) && !config.allowOpen()) {
        throw new IllegalStateException(
            "listening on "
                + host
                + " would let anyone read and write; set SCOPECAST_AUTH_WRITE_TOKENS, or"
                + " SCOPECAST_AUTH_ALLOW_OPEN=true");
      }
    }
  }

  Tokens tokens() {
    return tokens;
  }

  void guard(@Observes Router router) {
    router
        .route()
        .order(Integer.MIN_VALUE)
        .handler(
            request -> {
              if (OPEN_ROUTES.contains(request.normalizedPath())
                  || tokens.roleOf(request.request().getHeader("Authorization"))
                      != Tokens.Role.NONE) {
                request.next();
              } else {
                request
                    .response()
                    .setStatusCode(401)
                    .putHeader("WWW-Authenticate", "Bearer")
                    .end("A valid bearer token is required.\n");
              }
            });
  }
}
