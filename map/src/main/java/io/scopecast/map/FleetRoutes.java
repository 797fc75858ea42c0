package io.scopecast.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.serving.HttpApi;
import io.scopecast.serving.HttpCall;
import io.scopecast.serving.Right;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Passes the emulator's latest picture of its clients on to whoever has the map open. */
@Singleton
final class FleetRoutes {
  private static final int MAX_BYTES = 256 * 1024;
  private static final long PICTURE_NANOS = Duration.ofSeconds(5).toNanos();
  private static final long VIEWER_NANOS = Duration.ofSeconds(10).toNanos();
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Picture(JsonNode json, long at) {}

  private volatile Picture latest = new Picture(JSON.nullNode(), System.nanoTime());
  private volatile long viewedAt = System.nanoTime() - VIEWER_NANOS;

  void install(@Observes Router router, HttpApi api) {
    api.serve(
        router,
        HttpMethod.GET,
        "/map/fleet",
        List.of(),
        call -> call.caller().requireAll(Right.QUERY),
        this::show);
    api.serve(
        router,
        HttpMethod.PUT,
        "/map/fleet",
        List.of(),
        call -> call.caller().requireAll(Right.WRITE),
        this::receive);
  }

  private void show(HttpCall call) {
    viewedAt = System.nanoTime();
    Picture picture = latest;
    call.reply(System.nanoTime() - picture.at() < PICTURE_NANOS ? picture.json() : JSON.nullNode());
  }

  private void receive(HttpCall call) {
    AtomicInteger received = new AtomicInteger();
    call.readBody(
        bytes -> {
          if (received.addAndGet(bytes) > MAX_BYTES) {
            throw new IllegalArgumentException(
                "a fleet's picture may have " + MAX_BYTES + " bytes");
          }
        },
        body -> {
          try {
            latest = new Picture(JSON.readTree(body), System.nanoTime());
          } catch (IOException e) {
            throw new IllegalArgumentException("the body is not JSON", e);
          }
          call.reply(
              JSON.createObjectNode().put("viewed", System.nanoTime() - viewedAt < VIEWER_NANOS));
        });
  }
}
