package io.scopecast.serving;

import static java.util.Objects.requireNonNull;

import io.quarkus.runtime.Startup;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.serverwire.Tokens;
import io.scopecast.wire.ThreadLoop;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Tells who a caller is from its token, and refuses to start wide open. */
@Startup
@Singleton
final class Access {
  private final Tokens tokens;
  private final @Nullable SignedTokens signed;
  private final boolean reliesOnLoopback;
  private final ThreadLoop expiries = new ThreadLoop("scopecast-tokens");

  Access(
      AuthConfig config,
      JwtConfig jwt,
      LimitsConfig limits,
      @ConfigProperty(name = "scopecast.host") String grpcHost,
      @ConfigProperty(name = "quarkus.http.host") String httpHost) {
    tokens =
        new Tokens(config.readTokens().orElse(List.of()), config.writeTokens().orElse(List.of()));
    signed =
        jwt.keys().or(jwt::issuer).or(jwt::audience).isPresent()
            ? new SignedTokens(jwt, limits)
            : null;
    reliesOnLoopback = signed == null && tokens.isOpen() && !config.allowOpen();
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

  /** The caller with this {@code Authorization} header, or the reason to refuse it. */
  CompletableFuture<Caller> identify(@Nullable String authorization) {
    Tokens.Role role =
        signed != null && tokens.isOpen() ? Tokens.Role.NONE : tokens.roleOf(authorization);
    if (role != Tokens.Role.NONE) {
      return CompletableFuture.completedFuture(
          role == Tokens.Role.WRITE ? Caller.WRITER : Caller.READER);
    }
    String token = Tokens.bearerOf(authorization);
    if (signed == null || token == null) {
      return CompletableFuture.failedFuture(
          new ScopecastException(
              ScopecastException.Code.UNAUTHENTICATED, "a valid bearer token is required"));
    }
    return signed.identify(token);
  }

  /** The caller of a completed {@link #identify}. Throws the refusal if there is none. */
  static Caller outcomeOf(CompletableFuture<Caller> identified) {
    try {
      return identified.join();
    } catch (CompletionException e) {
      throw Failures.of(requireNonNull(e.getCause()));
    }
  }

  /** Hands the reason to {@code end} when the caller's token expires, if it ever does. */
  Cancellable atExpiry(Caller caller, Consumer<ScopecastException> end) {
    // A millisecond more, so that the same token is surely refused if it comes straight back.
    return caller.expires()
        ? expiries.schedule(
            TimeUnit.MILLISECONDS.toNanos(caller.millisLeft() + 1),
            () -> end.accept(SignedTokens.expired()))
        : Cancellable.NOTHING;
  }

  @PreDestroy
  void close() {
    expiries.close();
    if (signed != null) {
      signed.close();
    }
  }
}
