package io.scopecast.serving;

import io.grpc.Status;
import io.vertx.core.net.HostAndPort;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Tells a gRPC caller that has come to the HTTP port where to go, in a status that it can read. */
@Singleton
final class MisdirectedCalls {
  private static final String GRPC = "application/grpc";

  private final GrpcServer grpc;

  MisdirectedCalls(GrpcServer grpc) {
    this.grpc = grpc;
  }

  /** Before the gate, whose refusal would send the caller looking for a token. */
  void install(@Observes Router router) {
    router.post().order(HttpGate.ORDER - 1).handler(this::redirect);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A response that cannot be written has no reader.
  private void redirect(RoutingContext context) {
    String type = context.request().getHeader("Content-Type");
    HostAndPort address = context.request().authority();
    if (type == null || !type.startsWith(GRPC) || address == null) {
      context.next();
      return;
    }
    context
        .response()
        .putHeader("Content-Type", GRPC)
        .putHeader("grpc-status", Integer.toString(Status.Code.FAILED_PRECONDITION.value()))
        .putHeader(
            "grpc-message",
            address + " is the server's HTTP port; use its gRPC port, which is " + grpc.port())
        .end();
    // A body that nobody reads would stall the connection.
    context.request().resume();
  }
}
