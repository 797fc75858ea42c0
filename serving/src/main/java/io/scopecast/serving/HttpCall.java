package io.scopecast.serving;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.grpc.Status;
import io.scopecast.core.internal.Decimals;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.wire.Channels;
import io.scopecast.wire.Statuses;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * One HTTP request, and its response. Any thread may respond, and only the first response counts.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A response that cannot be written has no reader.
public final class HttpCall {
  static final String CALLER = "scopecast caller";

  private static final int MAX_BODY_BYTES = Channels.MAX_MESSAGE_BYTES;

  private final RoutingContext context;
  private final AtomicBoolean responded = new AtomicBoolean();

  HttpCall(RoutingContext context) {
    this.context = context;
  }

  public Caller caller() {
    return requireNonNull(context.get(CALLER));
  }

  public String pathPart(String name) {
    return requireNonNull(context.pathParam(name));
  }

  Optional<String> layer() {
    return Optional.ofNullable(context.pathParam("layer"));
  }

  public Optional<String> header(String name) {
    return Optional.ofNullable(context.request().getHeader(name));
  }

  public Optional<String> parameter(String name) {
    return Optional.ofNullable(context.queryParams().get(name));
  }

  public String text(String name) {
    return parameter(name).orElseThrow(() -> new IllegalArgumentException(name + " is required"));
  }

  public double number(String name) {
    return number(name, text(name));
  }

  public double number(String name, double byDefault) {
    return parameter(name).isPresent() ? number(name) : byDefault;
  }

  public boolean flag(String name, boolean byDefault) {
    String text = parameter(name).orElse("" + byDefault);
    if (!text.equals("true") && !text.equals("false")) {
      throw new IllegalArgumentException(name + " must be true or false, not '" + text + "'");
    }
    return text.equals("true");
  }

  public int count(String name, int byDefault, int max) {
    double count = number(name, byDefault);
    if (count < 1 || count > max || count != Math.rint(count)) {
      throw new IllegalArgumentException(name + " must be a whole number from 1 to " + max);
    }
    return (int) count;
  }

  public Position position() {
    return Position.ofLonLat(number("lon"), number("lat"));
  }

  /** The whole Earth if the parameter is not given. */
  public Box box(String name) {
    String[] sides = parameter(name).orElse("-180,-90,180,90").split(",", -1);
    if (sides.length != 4 || number(name, sides[1]) > number(name, sides[3])) {
      throw new IllegalArgumentException(name + " must be west,south,east,north");
    }
    Position low = Position.ofLonLat(number(name, sides[0]), number(name, sides[1]));
    Position high = Position.ofLonLat(number(name, sides[2]), number(name, sides[3]));
    return new Box(low.lon(), low.lat(), high.lon(), high.lat());
  }

  /**
   * Reads the body, whatever type it claims to have.
   *
   * @param reserve hears of each part's size before it is kept, and throws to refuse it
   */
  public void readBody(IntConsumer reserve, Consumer<byte[]> onBody) {
    HttpServerRequest request = context.request();
    Buffer body = Buffer.buffer();
    request.handler(
        part ->
            attempt(
                () -> {
                  if (body.length() + part.length() > MAX_BODY_BYTES) {
                    refuseAsTooLarge("a body may have 32 MiB; use 'scopecast import' for more");
                    return;
                  }
                  reserve.accept(part.length());
                  body.appendBuffer(part);
                }));
    request.endHandler(end -> attempt(() -> onBody.accept(body.getBytes())));
    if (header("Expect").isPresent()) {
      context.response().writeContinue();
    }
    request.resume();
  }

  /**
   * Takes a step toward the response, unless there is one already. If it throws, the call fails.
   */
  public void attempt(Runnable step) {
    try {
      if (!isOver()) {
        step.run();
      }
    } catch (RuntimeException e) {
      fail(e);
    }
  }

  /** Replies with what takes too long to work out on a network thread. */
  public void replyLater(Supplier<JsonNode> body) {
    context
        .vertx()
        .executeBlocking(
            () -> {
              attempt(() -> reply(body.get()));
              return true;
            });
  }

  public void reply(JsonNode body) {
    boolean isGeoJson = body.path("type").asText().equals("FeatureCollection");
    respond(200, isGeoJson ? "application/geo+json" : "application/json", body);
  }

  public void fail(Throwable failure) {
    fail(Statuses.encode(caller().censor(Failures.of(failure))));
  }

  /** For a limit that, unlike a rate or a queue, no later attempt can get past. */
  public void refuseAsTooLarge(String why) {
    respond(413, "application/json", errorOf(Status.RESOURCE_EXHAUSTED.withDescription(why)));
  }

  /** Replies with server-sent events, of which there may be any number. */
  EventStream events() {
    return new EventStream(this, context.response());
  }

  /** Runs once the response has been sent, or the caller has gone. */
  public void onEnd(Runnable task) {
    context.addEndHandler(ended -> task.run());
  }

  /** Whether there is a response already, or the caller has gone. */
  public boolean isOver() {
    return responded.get() || context.response().closed();
  }

  void checkForm(List<String> names) {
    // Clients and proxies turn .../features/.. into the layer's own path with a slash at its end.
    if (context.normalizedPath().endsWith("/")) {
      throw new IllegalArgumentException(
          "a path may not end in '/', and cannot hold the ids '.' and '..'");
    }
    for (String name : context.queryParams().names()) {
      if (context.queryParams().getAll(name).size() > 1) {
        throw new IllegalArgumentException(name + " is given more than once");
      }
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            "there is no parameter '%s'; %s"
                .formatted(
                    name,
                    names.isEmpty() ? "there are none" : "there are: " + String.join(", ", names)));
      }
    }
  }

  void fail(Status status) {
    respond(httpCodeOf(status.getCode()), "application/json", errorOf(status));
  }

  static JsonNode errorOf(Status status) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("status", status.getCode().name())
        .put("message", status.getDescription());
  }

  /** Sets the status and the headers, and returns false if it is too late for that. */
  boolean begin(int code, String contentType) {
    if (responded.getAndSet(true) || context.response().closed()) {
      return false;
    }
    context
        .response()
        .setStatusCode(code)
        .putHeader("Content-Type", contentType)
        .putHeader("X-Content-Type-Options", "nosniff")
        .putHeader("Cache-Control", "no-store");
    if (code == 401) {
      context.response().putHeader("WWW-Authenticate", "Bearer");
    }
    return true;
  }

  private void respond(int code, String contentType, JsonNode body) {
    if (begin(code, contentType)) {
      context.response().end(body + "\n");
      // A body that nobody reads would stall the connection.
      context.request().resume();
    }
  }

  private static int httpCodeOf(Status.Code code) {
    return switch (code) {
      case INVALID_ARGUMENT -> 400;
      case UNAUTHENTICATED -> 401;
      case PERMISSION_DENIED -> 403;
      case NOT_FOUND -> 404;
      case ALREADY_EXISTS, FAILED_PRECONDITION, ABORTED -> 409;
      case RESOURCE_EXHAUSTED -> 429;
      case UNAVAILABLE, CANCELLED -> 503;
      case DEADLINE_EXCEEDED -> 504;
      default -> 500;
    };
  }

  private static double number(String name, String text) {
    double number = Decimals.parse(text.strip());
    if (Double.isNaN(number)) {
      throw new IllegalArgumentException(name + " must be a number, not '" + text + "'");
    }
    return number;
  }
}
