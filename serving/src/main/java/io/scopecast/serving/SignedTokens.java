package io.scopecast.serving;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.scopecast.core.ScopecastException;
import io.scopecast.engine.protocol.LayerSet;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the JWTs of the user's identity provider, and tells what they allow. */
final class SignedTokens implements AutoCloseable {
  /** The provider's clock may be ahead by this much. Expiry gets no such grace. */
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

  private static final int MAX_WAITING = 5_000;
  private static final long MAX_REMEMBERED_CHARS = 32 << 20;
  private static final Pattern RIGHT =
      Pattern.compile("(query|export|write):([\\w.-]{1,64}|[\\w.-]{0,64}\\*)");

  private record Checked(Caller caller, PublicKeys.Key signer) {}

  private final JwtConfig config;
  private final LimitsConfig limits;
  private final String issuer;
  private final String audience;
  private final KeyRing keys;

  /** A crowd of new tokens, or of forged ones, must not hold up the callers that are in already. */
  private final ExecutorService checker =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_WAITING),
          task -> new Thread(task, "scopecast-signatures"));

  /** Every HTTP request brings its token, and a signature takes up to milliseconds to check. */
  private final Cache<String, Checked> checked =
      CacheBuilder.newBuilder()
          .maximumWeight(MAX_REMEMBERED_CHARS)
          .<String, Checked>weigher((token, known) -> token.length())
          .expireAfterAccess(Duration.ofMinutes(10))
          .build();

  /** An allowance lasts for as long as an open call or a remembered token has it. */
  private final ConcurrentMap<String, Allowance> bySubject =
      new com.google.common.collect.MapMaker().weakValues().makeMap();

  SignedTokens(JwtConfig config, LimitsConfig limits) {
    if (config.keys().isEmpty() || config.issuer().isEmpty() || config.audience().isEmpty()) {
      throw new IllegalStateException(
          "signed tokens need all of scopecast.jwt.keys, scopecast.jwt.issuer and"
              + " scopecast.jwt.audience");
    }
    this.config = config;
    this.limits = limits;
    this.issuer = config.issuer().orElseThrow();
    this.audience = config.audience().orElseThrow();
    this.keys = new KeyRing(config.keys().orElseThrow());
  }

  /**
   * Completes at once for a token that is remembered, and otherwise on another thread. It fails
   * with {@code UNAUTHENTICATED} and the reason, which never quotes the token.
   */
  CompletableFuture<Caller> identify(String token) {
    Checked known = checked.getIfPresent(token);
    if (known != null && keys.holds(known.signer()) && known.caller().millisLeft() > 0) {
      return CompletableFuture.completedFuture(known.caller());
    }
    CompletableFuture<Caller> caller = new CompletableFuture<>();
    try {
      checker.execute(
          () -> {
            try {
              caller.complete(callerOf(token));
            } catch (RuntimeException refusal) {
              caller.completeExceptionally(refusal);
            }
          });
    } catch (RejectedExecutionException full) {
      caller.completeExceptionally(
          new ScopecastException(
              ScopecastException.Code.UNAVAILABLE,
              "too many new tokens are waiting to be checked; try again"));
    }
    return caller;
  }

  private Caller callerOf(String token) {
    Checked known = checked.getIfPresent(token);
    if (known == null || !keys.holds(known.signer())) {
      known = check(token);
      checked.put(token, known);
    }
    if (known.caller().millisLeft() <= 0) {
      throw expired();
    }
    return known.caller();
  }

  static ScopecastException expired() {
    return refused("has expired");
  }

  @Override
  public void close() {
    checker.shutdownNow();
    keys.close();
  }

  private Checked check(String token) {
    try {
      SignedJWT signed = SignedJWT.parse(token);
      PublicKeys.Key signer = keys.signerOf(signed);
      if (signer == null) {
        throw refused("is not signed with a key of the identity provider");
      }
      return new Checked(callerOf(signed.getJWTClaimsSet()), signer);
    } catch (ParseException e) {
      throw refused("is neither a static token of this server nor a well-formed, signed JWT");
    }
  }

  private Caller callerOf(JWTClaimsSet claims) {
    Instant now = Instant.now();
    if (!issuer.equals(claims.getIssuer())) {
      throw refused("is from another issuer (iss)");
    }
    if (!claims.getAudience().contains(audience)) {
      throw refused("is for another audience (aud)");
    }
    if (claims.getSubject() == null || claims.getExpirationTime() == null) {
      throw refused("needs a subject (sub) and an expiry (exp)");
    }
    Instant expiry = claims.getExpirationTime().toInstant();
    if (expiry.isAfter(now.plus(config.maxLifetime()).plus(CLOCK_SKEW))) {
      throw refused("lasts longer than scopecast.jwt.max-lifetime allows");
    }
    if (claims.getNotBeforeTime() != null
        && claims.getNotBeforeTime().toInstant().isAfter(now.plus(CLOCK_SKEW))) {
      throw refused("is not valid yet (nbf)");
    }
    return new Caller(
        rightsIn(claims.getClaim(config.claim())),
        bySubject.computeIfAbsent(claims.getSubject(), subject -> Allowance.ofSubject(limits)),
        expiry.toEpochMilli());
  }

  /** Providers give a list, or words between spaces. Scopes of other services are passed over. */
  private static Map<Right, LayerSet> rightsIn(@Nullable Object claim) {
    Stream<?> words =
        claim instanceof List<?> list ? list.stream() : Stream.of(String.valueOf(claim).split(" "));
    return words
        .map(word -> RIGHT.matcher(String.valueOf(word)))
        .filter(Matcher::matches)
        .collect(
            Collectors.groupingBy(
                right -> Right.valueOf(right.group(1).toUpperCase(Locale.ROOT)),
                Collectors.mapping(
                    right -> right.group(2),
                    Collectors.collectingAndThen(Collectors.toSet(), LayerSet::new))));
  }

  private static ScopecastException refused(String why) {
    return new ScopecastException(ScopecastException.Code.UNAUTHENTICATED, "the token " + why);
  }
}
