package io.scopecast.serving;

import static java.util.Objects.requireNonNullElse;

import io.grpc.Status;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lets an HTTP request in only with a token for it, and within its connection's allowance. */
@Singleton
final class HttpGate {
  /** Routes with a lower order than this are open to all. */
  static final int ORDER = -1_000;

  /** Probes carry no token, and these tell nothing but whether the service is up. */
  private static final Set<String> PROBES =
      Set.of("/q/health", "/q/health/live", "/q/health/ready", "/q/health/started");

  /** The one POST that only reads. Its geometry may be too long for a URL. */
  private static final Pattern QUERY_WITH_BODY = Pattern.compile("/v1/layers/[^/]+/within");

  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(([\\w-]+\\.)*localhost|127(\\.\\d+){3}|\\[::1])(:\\d+)?");

  private static final Status FOREIGN_PAGE =
      Status.PERMISSION_DENIED.withDescription(
          "another origin's page may only read, and only if it is in"
              + " scopecast.auth.allowed-origins");

  private final Access access;
  private final CrossOrigin crossOrigin;
  private final TlsConfig tls;
  private final LimitsConfig limits;
  private final Refusals refusals;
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

  void install(@Observes Router router) {
    router.route().order(ORDER).handler(this::admit);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The handler runs however the request ends.
  private void admit(RoutingContext context) {
    if (PROBES.contains(context.normalizedPath())) {
      context.next();
      return;
    }
    HttpServerRequest request = context.request();
    Allowance allowance =
        allowances.computeIfAbsent(request.connection(), connection -> new Allowance(limits));
    String asked = CrossOrigin.askedMethod(request);
    boolean writes =
        writes(requireNonNullElse(asked, request.method().name()), context.normalizedPath());
    boolean isPermitted =
        !writes && context.normalizedPath().startsWith("/v1/") && crossOrigin.permit(request);
    // A preflight carries no token.
    Status refusal = asked == null ? refusal(context, writes) : isPermitted ? null : FOREIGN_PAGE;
    refusal = refusal != null ? refusal : allowance.receive(1);
    refusal = refusal != null ? refusal : allowance.open();
    if (refusal == null) {
      context.addEndHandler(ended -> allowance.close());
      if (asked == null) {
        context.next();
      } else {
        context.response().setStatusCode(204).end();
      }
    } else {
      refusals.count(refusal);
      new HttpCall(context).fail(refusal);
    }
  }

  private static boolean writes(String method, String path) {
    return !method.equals("GET")
        && !method.equals("HEAD")
        && !(method.equals("POST") && QUERY_WITH_BODY.matcher(path).matches());
  }

  private @Nullable Status refusal(RoutingContext context, boolean writes) {
    HttpServerRequest request = context.request();
    String closed = context.normalizedPath().startsWith("/q/") ? null : whyClosed(request);
    if (closed != null) {
      return Status.PERMISSION_DENIED.withDescription(closed);
    }
    if (writes && isFromAnotherSite(request)) {
      return Status.PERMISSION_DENIED.withDescription("another site's page may not write");
    }
    return access.refusal(request.getHeader("Authorization"), writes);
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
    return access.reliesOnLoopback() && !LOOPBACK.matcher(hostOf(request)).matches()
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
