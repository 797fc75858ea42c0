package io.scopecast.serving;

import com.fasterxml.jackson.databind.JsonNode;
import io.scopecast.core.ScopecastException;
import io.scopecast.wire.Statuses;
import io.vertx.core.http.HttpServerResponse;

/** A response of server-sent events. Any thread may use it. */
@SuppressWarnings("FutureReturnValueIgnored") // An event that cannot be written has no reader.
public final class EventStream {
  private final HttpCall call;
  private final HttpServerResponse response;
  private boolean begun;

  EventStream(HttpCall call, HttpServerResponse response) {
    this.call = call;
    this.response = response;
  }

  /** One event as it is written. JSON has no line breaks, so users' text cannot start another. */
  public static String event(String name, String id, JsonNode data) {
    return "event: " + name + "\nid: " + id + "\ndata: " + data + "\n\n";
  }

  public synchronized void send(String event) {
    if (!begun && call.begin(200, "text/event-stream")) {
      begun = true;
      // nginx would hold events back until its buffer was full.
      response.putHeader("X-Accel-Buffering", "no").setChunked(true);
    }
    if (isOpen()) {
      response.write(event);
    }
  }

  /** False while the reader is behind. */
  public synchronized boolean isReady() {
    return isOpen() && !response.writeQueueFull();
  }

  /** Ends the stream with a last event; or, before the first, with an HTTP status. */
  public synchronized void fail(ScopecastException failure) {
    if (isOpen()) {
      response.end("event: end\ndata: " + HttpCall.errorOf(Statuses.encode(failure)) + "\n\n");
    } else {
      call.fail(failure);
    }
  }

  private boolean isOpen() {
    return begun && !response.ended() && !response.closed();
  }
}
