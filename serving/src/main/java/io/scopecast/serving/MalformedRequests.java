package io.scopecast.serving;

import io.grpc.Status;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;

/** Gives the usual JSON error to a request whose URL is malformed, or which names no host. */
@Singleton
final class MalformedRequests {
  static final String HOW_TO_ENCODE =
      "Spaces, quotes and the characters < > | % must be percent-encoded, such as %20 for a space";

  /** Before any route that has a path, since matching one decodes the URL. */
  private static final int ORDER = Integer.MIN_VALUE;

  void install(@Observes Router router) {
    router
        .route()
        .order(ORDER)
        .handler(MalformedRequests::checkUrl)
        .failureHandler(MalformedRequests::explainRefusal);
  }

  private static void checkUrl(RoutingContext context) {
    try {
      new URI(context.request().uri());
    } catch (URISyntaxException e) {
      refuse(
          context,
          "the URL is malformed at character %d: %s. %s"
              .formatted(e.getIndex() + 1, e.getReason().toLowerCase(Locale.ROOT), HOW_TO_ENCODE));
      return;
    }
    context.next();
  }

  /** The router refuses these two before it tries any route. */
  private static void explainRefusal(RoutingContext context) {
    String path = context.request().path();
    if (path == null || !path.startsWith("/")) {
      refuse(context, "the URL is malformed: its path must start with '/'");
    } else if (context.statusCode() == 400 && context.request().authority() == null) {
      refuse(context, "the request needs a valid Host header");
    } else {
      context.next();
    }
  }

  private static void refuse(RoutingContext context, String why) {
    new HttpCall(context).fail(Status.INVALID_ARGUMENT.withDescription(why));
  }
}
