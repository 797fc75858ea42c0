package io.scopecast.serving;

import io.grpc.Status;
import io.quarkus.runtime.Startup;
import io.scopecast.serverwire.Tokens;
import jakarta.inject.Singleton;
import java.util.List;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Says who may read and write, and refuses to start wide open. */
@Startup
@Singleton
final class Access {
  private final Tokens tokens;
  private final boolean reliesOnLoopback;

  Access(
      AuthConfig config,
      @ConfigProperty(name = "scopecast.host") String grpcHost,
      @ConfigProperty(name = "quarkus.http.host") String httpHost) {
    tokens =
        new Tokens(config.readTokens().orElse(List.of()), config.writeTokens().orElse(List.of()));
    reliesOnLoopback = tokens.isOpen() && !config.allowOpen();
    for (String host : List.of(grpcHost, httpHost)) {
      if (reliesOnLoopback && tokens.wouldExpose(host)) {
        throw new IllegalStateException(
            "listening on "
                + host
                + " would let anyone read and write; set SCOPECAST_AUTH_WRITE_TOKENS, or"
                + " SCOPECAST_AUTH_ALLOW_OPEN=true");
      }
    }
  }

  /** Whether nothing keeps strangers out but the address that the service listens on. */
  boolean reliesOnLoopback() {
    return reliesOnLoopback;
  }

  /** Why a caller with this {@code Authorization} header is refused, or null. */
  @Nullable Status refusal(@Nullable String authorization, boolean writes) {
    Tokens.Role role = tokens.roleOf(authorization);
    if (role == Tokens.Role.NONE) {
      return Status.UNAUTHENTICATED.withDescription("a valid bearer token is required");
    }
    return writes && role != Tokens.Role.WRITE
        ? Status.PERMISSION_DENIED.withDescription("this token may read, and not write")
        : null;
  }
}
