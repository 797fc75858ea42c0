package io.scopecast.android;

import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.space.Position;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.serverwire.OutgoingStream;
import io.scopecast.serverwire.QueryEndpoint;
import io.scopecast.serverwire.WireSizes;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.QueryRequest;
import io.scopecast.v1.QueryResponse;
import io.scopecast.v1.SubscribeRequest;
import io.scopecast.v1.SubscribeResponse;
import io.scopecast.wire.Channels;
import io.scopecast.wire.NoticeCodec;
import io.scopecast.wire.QueryTimers;
import io.scopecast.wire.ThreadLoop;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Random;

/** The real engine behind a gRPC server on the loopback interface, which wants a token. */
final class NettyServer extends CellServiceGrpc.CellServiceImplBase
    implements ServerInterceptor, AutoCloseable {
  static final String TOKEN = "right";

  private final ThreadLoop heartbeats = new ThreadLoop("heartbeats");
  private final ThreadLoop reports = new ThreadLoop("reports");
  private final Replica replica =
      new Replica(
          S2Grid.DEFAULT, new MemoryStore(new Random(1)), heartbeats, Replica.Settings.DEFAULT);
  private final CellHost host =
      new CellHost(
          S2Grid.DEFAULT, replica, reports, CellSettings.DEFAULT, new WireSizes(), new Random(2));
  private final QueryEndpoint queries =
      new QueryEndpoint(new QueryTimers(new SimpleMeterRegistry(), "queries"));
  private final Server server;

  NettyServer(ServerCredentials credentials) throws IOException {
    replica.apply(new Edit.CreateLayer("sites", LayerKind.POINTS));
    put("far", 10.1);
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", 0), credentials)
            .addService(this)
            .intercept(this)
            .build()
            .start();
  }

  String address() {
    return "127.0.0.1:" + server.getPort();
  }

  void put(String id, double lon) {
    replica.apply(Edit.put("sites", Feature.of(id, Position.ofLonLat(lon, 50))));
  }

  @Override
  public void query(QueryRequest request, StreamObserver<QueryResponse> response) {
    queries.unary(host, request, response);
  }

  @Override
  public StreamObserver<QueryRequest> queryStream(StreamObserver<QueryResponse> responses) {
    return queries.stream(host, responses);
  }

  @Override
  public void subscribe(SubscribeRequest request, StreamObserver<SubscribeResponse> responses) {
    OutgoingStream.<Notice, SubscribeResponse>serve(
        responses, NoticeCodec::encode, sink -> host.subscribe(NoticeCodec.decode(request), sink));
  }

  @Override
  public <Q, A> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
    if ((Channels.BEARER + TOKEN).equals(headers.get(Channels.AUTHORIZATION))) {
      return next.startCall(call, headers);
    }
    call.close(Status.UNAUTHENTICATED, new Metadata());
    return new ServerCall.Listener<>() {};
  }

  @Override
  public void close() {
    server.shutdownNow();
    reports.close();
    heartbeats.close();
  }
}
