package io.scopecast.serving;

import io.grpc.Status;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.quarkus.vertx.VertxOptionsCustomizer;
import io.vertx.core.Context;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.impl.Http1xServerConnection;
import io.vertx.core.spi.tracing.SpanKind;
import io.vertx.core.spi.tracing.TagExtractor;
import io.vertx.core.spi.tracing.VertxTracer;
import io.vertx.core.tracing.TracingOptions;
import io.vertx.core.tracing.TracingPolicy;
import jakarta.inject.Singleton;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives the usual JSON error to what cannot be read as HTTP/1, such as a URL that has a space in it
 * or is too long.
 *
 * <p>Such a request reaches no router, and Quarkus has no way to set Vert.x's handler for it. A
 * tracer sees each request just before that handler is called, so this one sets it then.
 */
@Singleton
final class UnreadableRequests implements VertxOptionsCustomizer {
  @Override
  public void accept(VertxOptions options) {
    options.setTracingOptions(new TracingOptions().setFactory(tracing -> new Lookout()));
  }

  private static final class Lookout implements VertxTracer<Object, Object> {
    @Override
    public <R> @Nullable Object receiveRequest(
        Context context,
        SpanKind kind,
        TracingPolicy policy,
        R received,
        String operation,
        Iterable<Map.Entry<String, String>> headers,
        TagExtractor<R> tags) {
      if (received instanceof HttpServerRequest request
          && request.connection() instanceof Http1xServerConnection connection
          && request.decoderResult().isFailure()) {
        connection.invalidRequestHandler(UnreadableRequests::refuse);
      }
      return null;
    }
  }

  private static void refuse(HttpServerRequest request) {
    Throwable cause = request.decoderResult().cause();
    if (cause instanceof TooLongHttpLineException) {
      respond(request, 414, "the URL is too long. " + cause.getMessage());
    } else if (cause instanceof TooLongHttpHeaderException) {
      respond(request, 431, "the headers are too long. " + cause.getMessage());
    } else {
      respond(
          request,
          400,
          "the URL or a header is malformed, so that the request is not HTTP. "
              + MalformedRequests.HOW_TO_ENCODE);
    }
  }

  /** The connection is closed, since nothing tells where its next request starts. */
  @SuppressWarnings("FutureReturnValueIgnored") // A response that cannot be written has no reader.
  private static void respond(HttpServerRequest request, int code, String why) {
    request
        .response()
        .setStatusCode(code)
        .putHeader("Content-Type", "application/json")
        .putHeader("X-Content-Type-Options", "nosniff")
        .putHeader("Connection", "close")
        .end(HttpCall.errorOf(Status.INVALID_ARGUMENT.withDescription(why)) + "\n")
        .onComplete(written -> request.connection().close());
  }
}
