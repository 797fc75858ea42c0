package io.scopecast.serverwire;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.scopecast.auth.Credentials;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.QueryResponse;
import io.scopecast.wire.Channels;
import io.scopecast.wire.QueryTimers;
import io.scopecast.wire.RemoteCell;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class QueryEndpointTest {
  private static final String ENDS_AT_ONCE = "quick";

  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
  private Server server;
  private ManagedChannel channel;
  private RemoteCell cell;

  @BeforeEach
  void start() throws IOException {
    QueryEndpoint endpoint =
        new QueryEndpoint(new QueryTimers(new SimpleMeterRegistry(), "queries"));
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", 0))
            .directExecutor()
            .addService(
                new CellServiceGrpc.CellServiceImplBase() {
                  @Override
                  public StreamObserver<io.scopecast.v1.QueryRequest> queryStream(
                      StreamObserver<QueryResponse> responses) {
                    return endpoint.stream(QueryEndpointTest.this::search, responses);
                  }
                })
            .build()
            .start();
    channel = Channels.open("127.0.0.1:" + server.getPort(), Credentials.NONE);
    cell = new RemoteCell(channel, CallOptions.DEFAULT);
  }

  @AfterEach
  void stop() {
    channel.shutdownNow();
    server.shutdownNow();
  }

  @Test
  void aCallerStopsOneSearchByWithdrawingItAndTheRestByLeaving() throws InterruptedException {
    ask(ENDS_AT_ONCE);
    assertThat(events.take()).isEqualTo("ended quick");
    Cancellable first = ask("first");
    assertThat(events.take()).isEqualTo("started first");
    ask("second");
    assertThat(events.take()).isEqualTo("started second");

    first.cancel();
    assertThat(events.take()).isEqualTo("stopped first");
    cell.close();
    assertThat(events.take()).isEqualTo("stopped second");
  }

  private Cancellable ask(String layer) {
    return cell.query(
        new QueryRequest(Query.nearest(layer), Position.ofLonLat(0, 0)),
        Sink.of(
            reply -> {},
            failure -> {
              if (failure.code() == ScopecastException.Code.NOT_FOUND) {
                events.add("ended " + layer);
              }
            }));
  }

  private Cancellable search(QueryRequest request, Sink<QueryReply> reply) {
    String layer = request.question().layer();
    if (layer.equals(ENDS_AT_ONCE)) {
      reply.fail(new ScopecastException(ScopecastException.Code.NOT_FOUND, "no such layer"));
    } else {
      events.add("started " + layer);
    }
    return () -> events.add("stopped " + layer);
  }
}
