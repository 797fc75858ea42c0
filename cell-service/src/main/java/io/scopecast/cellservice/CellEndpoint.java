package io.scopecast.cellservice;

import io.grpc.stub.StreamObserver;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.serverwire.OutgoingStream;
import io.scopecast.serverwire.QueryEndpoint;
import io.scopecast.serving.Caller;
import io.scopecast.serving.Right;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.QueryBatchRequest;
import io.scopecast.v1.QueryBatchResponse;
import io.scopecast.v1.QueryResponse;
import io.scopecast.v1.SubscribeRequest;
import io.scopecast.v1.SubscribeResponse;
import io.scopecast.wire.NoticeCodec;
import io.scopecast.wire.QueryTimers;
import jakarta.inject.Singleton;

/** Serves {@code scopecast.v1.CellService}. */
@Singleton
final class CellEndpoint extends CellServiceGrpc.CellServiceImplBase {
  private final CellHost host;

  private final NoticeEncoder notices;
  private final QueryEndpoint queries;

  CellEndpoint(CellHost host, QueryTimers timers, NoticeMeters meters) {
    this.host = host;

    this.notices = new NoticeEncoder(meters);
    this.queries = new QueryEndpoint(timers);
  }

  @Override
  public void query(io.scopecast.v1.QueryRequest request, StreamObserver<QueryResponse> response) {
    queries.unary(hostForCaller(), request, response);
  }

  @Override
  public StreamObserver<io.scopecast.v1.QueryRequest> queryStream(
      StreamObserver<QueryResponse> responses) {
    return queries.stream(hostForCaller(), responses);
  }

  @Override
  public void queryBatch(QueryBatchRequest request, StreamObserver<QueryBatchResponse> response) {
    queries.batch(hostForCaller(), request, response);
  }

  @Override
  public void subscribe(SubscribeRequest request, StreamObserver<SubscribeResponse> responses) {
    OutgoingStream.<Notice, SubscribeResponse>serve(
        responses,
        notices::encode,
        sink -> hostForCaller().subscribe(NoticeCodec.decode(request), sink));
  }

  private CellApi hostForCaller() {
    return host.limitedTo(Caller.current().layers(Right.QUERY));
  }
}
