package io.scopecast.serving;

import io.quarkus.runtime.Startup;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Lets the pages of some origins read the API. Quarkus's own filter would open the writes to them
 * too.
 */
@Startup
@Singleton
final class CrossOrigin {
  private static final Pattern ORIGIN =
      Pattern.compile("\\*|[a-z][a-z0-9+.-]*://(\\[[0-9a-f:]+]|[a-z0-9._-]+)(:\\d+)?");
  private static final String PREFLIGHT_SECONDS = "7200";

  private final Set<String> allowed;

  CrossOrigin(AuthConfig config) {
    allowed =
        config.allowedOrigins().orElse(List.of()).stream()
            .map(CrossOrigin::asBrowsersSendIt)
            .collect(Collectors.toUnmodifiableSet());
  }

  /** The method that a preflight asks about; or null for any other request. */
  static @Nullable String askedMethod(HttpServerRequest request) {
    return (request.method().equals(HttpMethod.OPTIONS) && request.getHeader("Origin") != null)
        ? request.getHeader("Access-Control-Request-Method")
        : null;
  }

  /**
   * For a request that only reads: if its page's origin is allowed, the response says so, whatever
   * else it says.
   */
  boolean permit(HttpServerRequest request) {
    String origin = request.getHeader("Origin");
    if (origin == null || !(allowed.contains(origin) || allowed.contains("*"))) {
      return false;
    }
    HttpServerResponse response =
        request
            .response()
            .putHeader("Access-Control-Allow-Origin", allowed.contains(origin) ? origin : "*")
            .putHeader("Vary", "Origin");
    String method = askedMethod(request);
    if (method != null) {
      response
          .putHeader("Access-Control-Allow-Methods", method)
          .putHeader("Access-Control-Allow-Headers", "Authorization, Content-Type, Last-Event-ID")
          .putHeader("Access-Control-Max-Age", PREFLIGHT_SECONDS);
    }
    return true;
  }

  private static String asBrowsersSendIt(String given) {
    String origin =
        given
            .strip()
            .toLowerCase(Locale.ROOT)
            .replaceFirst("/$", "")
            .replaceFirst("^(https://.*):443$|^(http://.*):80$", "$1$2");
    if (!ORIGIN.matcher(origin).matches()) {
      throw new IllegalArgumentException(
          "scopecast.auth.allowed-origins takes origins such as https://app.example.org, with no"
              + " path; or *. '"
              + given
              + "' is neither");
    }
    return origin;
  }
}
