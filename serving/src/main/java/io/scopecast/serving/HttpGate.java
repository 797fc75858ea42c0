package io.scopecast.serving;

import static java.util.Objects.requireNonNullElse;

import io.grpc.Status;
import io.quarkus.runtime.ShutdownEvent;
import io.scopecast.core.ScopecastException;
import io.scopecast.wire.Statuses;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lets an HTTP request in only with a token for it, and within its allowance. */
@Singleton
final class HttpGate {
  /** Routes with a lower order than this are open to all. */
  static final int ORDER = -1_000;

  private static final int FINISH_MILLIS = 3_000;
  private static final int POLL_MILLIS = 5;

  /** Probes carry no token, and these tell nothing but whether the service is up. */
  private static final Set<String> PROBES =
      Set.of("/q/health", "/q/health/live", "/q/health/ready", "/q/health/started");

  /** The one POST that only reads. Its geometry may be too long for a URL. */
  private static final Pattern QUERY_WITH_BODY = Pattern.compile("/v1/layers/[^/]+/within");

  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(([\\w-]+\\.)*localhost|127(\\.\\d+){3}|\\[::1])(:\\d+)?");

  private final Access access;
  private final CrossOrigin crossOrigin;
  private final TlsConfig tls;
  private final LimitsConfig limits;
  private final Refusals refusals;
  private final AtomicInteger underWay = new AtomicInteger();
  private final Map<HttpConnection, Allowance> allowances =
      Collections.synchronizedMap(new WeakHashMap<>());

  HttpGate(
      Access access,
      CrossOrigin crossOrigin,
      TlsConfig tls,
      LimitsConfig limits,
      Refusals refusals) {
    this.tls = tls;
    this.crossOrigin = crossOrigin;
    this.access = access;
    this.limits = limits;
    this.refusals = refusals;
  }

  static boolean isLoopback(String host) {
    return LOOPBACK.matcher(host).matches();
  }

  /** Last, when the services have ended their streams. */
  void finishRequests(@Observes @Priority(Integer.MAX_VALUE) ShutdownEvent event)
      throws InterruptedException {
    for (int waits = 0; waits < FINISH_MILLIS / POLL_MILLIS && underWay.get() > 0; waits++) {
      Thread.sleep(POLL_MILLIS);
    }
  }

  void install(@Observes Router router) {
    router.route().order(ORDER).handler(this::identify);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The response takes the failure.
  private void identify(RoutingContext context) {
    if (PROBES.contains(context.normalizedPath())) {
      context.next();
      return;
    }
    CompletableFuture<Caller> caller =
        access.identify(context.request().getHeader("Authorization"));
    if (caller.isDone()) {
      admit(context, caller);
    } else {
      var thread = context.vertx().getOrCreateContext();
      context.request().pause();

      caller.whenComplete(
          (known, refusal) ->
              thread.runOnContext(
                  now -> {
                    if (!context.response().closed()) {
                      admit(context, caller);
                    }
                  }));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The handler runs however the request ends.
  private void admit(RoutingContext context, CompletableFuture<Caller> identified) {
    HttpServerRequest request = context.request();
    Allowance allowance =
        allowances.computeIfAbsent(
            request.connection(), connection -> Allowance.ofConnection(limits));
    String asked = CrossOrigin.askedMethod(request);
    boolean writes =
        writes(requireNonNullElse(asked, request.method().name()), context.normalizedPath());
    boolean isPermitted =
        !writes && context.normalizedPath().startsWith("/v1/") && crossOrigin.permit(request);
    try {
      // A preflight carries no token.
      if (asked == null) {
        Caller caller = check(context, writes, identified);
        context.put(HttpCall.CALLER, caller);
        allowance = caller.allowanceOr(allowance);
      } else if (!isPermitted) {
        throw denied(
            "another origin's page may only read, and only if it is in"
                + " scopecast.auth.allowed-origins");
      }
    } catch (ScopecastException refusal) {
      refuse(context, Statuses.encode(refusal));
      return;
    }
    Status refusal = allowance.receive(1);
    refusal = refusal != null ? refusal : allowance.open();
    if (refusal != null) {
      refuse(context, refusal);
      return;
    }
    Allowance charged = allowance;
    underWay.incrementAndGet();
    context.addEndHandler(
        ended -> {
          charged.close();
          underWay.decrementAndGet();
        });
    if (asked == null) {
      context.next();
    } else {
      context.response().setStatusCode(204).end();
    }
  }

  private void refuse(RoutingContext context, Status refusal) {
    refusals.count(refusal);
    new HttpCall(context).fail(refusal);
  }

  private static ScopecastException denied(String why) {
    return new ScopecastException(ScopecastException.Code.PERMISSION_DENIED, why);
  }

  private static boolean writes(String method, String path) {
    return !method.equals("GET")
        && !method.equals("HEAD")
        && !(method.equals("POST") && QUERY_WITH_BODY.matcher(path).matches());
  }

  /** {@link HttpApi} goes on to check the right that each route needs. */
  private Caller check(
      RoutingContext context, boolean writes, CompletableFuture<Caller> identified) {
    HttpServerRequest request = context.request();
    boolean isQuarkusRoute = context.normalizedPath().startsWith("/q/");
    String closed = isQuarkusRoute ? null : whyClosed(request);
    if (closed != null) {
      throw denied(closed);
    }
    if (writes && isFromAnotherSite(request)) {
      throw denied("another site's page may not write");
    }
    Caller caller = Access.outcomeOf(identified);
    if (writes) {
      caller.requireSome(Right.WRITE);
    }
    if (isQuarkusRoute) {
      caller.requireAll(Right.QUERY, Right.EXPORT);
    }
    return caller;
  }

  /** Why the data cannot be reached this way, whatever the token; or null. */
  private @Nullable String whyClosed(HttpServerRequest request) {
    if (tls.clientCa().isPresent()) {
      return "this server demands a client certificate, which only gRPC checks";
    }
    if (tls.certificate().isPresent() && !request.isSSL()) {
      return "this server has a certificate, so use HTTPS";
    }
    // A page can point its own site's name at this machine, and is then no other site to a browser.
    return access.reliesOnLoopback() && !isLoopback(hostOf(request))
        ? "without tokens, this server answers only as localhost or a loopback address"
        : null;
  }

  /** A browser sends at least one of the two headers with a write, and a page cannot set them. */
  private static boolean isFromAnotherSite(HttpServerRequest request) {
    String site = request.getHeader("Sec-Fetch-Site");
    if (site != null) {
      return !site.equals("same-origin");
    }
    String origin = request.getHeader("Origin");
    return origin != null && !origin.replaceFirst("^https?://", "").equals(hostOf(request));
  }

  private static String hostOf(HttpServerRequest request) {
    var authority = request.authority();
    return authority == null
        ? ""
        : authority.host() + (authority.port() < 0 ? "" : ":" + authority.port());
  }
}
