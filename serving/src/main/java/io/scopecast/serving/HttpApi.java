package io.scopecast.serving;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.grpc.Status;
import io.scopecast.core.ScopecastException;
import io.scopecast.wire.Statuses;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Puts endpoints on their routes. The OpenAPI document says where, with which parameters, and for
 * which right.
 */
@Singleton
public final class HttpApi {
  /** After the gate, and before Quarkus would refuse a large body without saying why. */
  private static final int ORDER = HttpGate.ORDER + 1;

  private final JsonNode document;

  private final Access access;
  private final Refusals refusals;

  HttpApi(Access access, Refusals refusals) throws IOException {
    this.access = access;
    this.refusals = refusals;
    try (InputStream yaml = HttpApi.class.getResourceAsStream("/scopecast/openapi.yaml")) {
      document = new YAMLMapper().readTree(yaml);
    }
  }

  /** Serves the operation that has this id in the document. */
  public void serve(Router router, String operationId, Consumer<HttpCall> endpoint) {
    for (Map.Entry<String, JsonNode> path : document.path("paths").properties()) {
      for (Map.Entry<String, JsonNode> method : path.getValue().properties()) {
        if (method.getValue().path("operationId").asText().equals(operationId)) {
          serve(
              router,
              HttpMethod.valueOf(method.getKey().toUpperCase(Locale.ROOT)),
              path.getKey().replaceAll("\\{(\\w+)}", ":$1"),
              queryParameters(method.getValue()),
              rightOf(method.getValue()),
              endpoint);
          return;
        }
      }
    }
    throw new IllegalArgumentException("the OpenAPI document has no operation " + operationId);
  }

  /**
   * Serves a route that is no part of the API. {@code guard} throws if the caller lacks its right.
   */
  public void serve(
      Router router,
      HttpMethod method,
      String path,
      List<String> parameters,
      Consumer<HttpCall> guard,
      Consumer<HttpCall> endpoint) {
    router
        .route(method, path)
        .order(ORDER)
        .handler(
            context -> {
              HttpCall call = new HttpCall(context);
              call.attempt(
                  () -> {
                    admit(call, guard);
                    call.checkForm(parameters);
                    endpoint.accept(call);
                  });
            });
  }

  /** Replies to a call with server-sent events, until its token expires. */
  public EventStream events(HttpCall call) {
    EventStream events = call.events();
    call.onEnd(access.atExpiry(call.caller(), events::fail)::cancel);
    return events;
  }

  /** Serves a fixed file to everyone, since a browser fetches a page without a token. */
  @SuppressWarnings("FutureReturnValueIgnored") // A file that cannot be written has no reader.
  public void publish(Router router, String path, Map<String, String> headers, byte[] content) {
    router
        .get(path)
        .order(HttpGate.ORDER - 1)
        .handler(
            context -> {
              context.response().headers().addAll(headers);
              context.end(Buffer.buffer(content));
            });
  }

  void install(@Observes Router router) {
    serve(router, "describe", call -> call.reply(document));
    router
        .route("/v1/*")
        .order(ORDER + 1)
        .handler(
            context ->
                new HttpCall(context)
                    .fail(
                        Status.NOT_FOUND.withDescription(
                            "this service has no such route, or not for this method; see"
                                + " /v1/openapi.json")));
  }

  private void admit(HttpCall call, Consumer<HttpCall> guard) {
    try {
      guard.accept(call);
    } catch (ScopecastException refusal) {
      refusals.count(Statuses.encode(refusal));
      throw refusal;
    }
  }

  private static Consumer<HttpCall> rightOf(JsonNode operation) {
    String verb = operation.required("x-right").asText();
    if (verb.equals("none")) {
      return call -> {};
    }
    Right right = Right.valueOf(verb.toUpperCase(Locale.ROOT));
    return call ->
        call.layer()
            .ifPresentOrElse(
                layer -> call.caller().require(right, layer),
                () -> call.caller().requireSome(right));
  }

  private List<String> queryParameters(JsonNode operation) {
    return operation
        .path("parameters")
        .valueStream()
        .map(each -> each.has("$ref") ? document.at(each.get("$ref").asText().substring(1)) : each)
        .filter(parameter -> parameter.path("in").asText().equals("query"))
        .map(parameter -> parameter.path("name").asText())
        .toList();
  }
}
