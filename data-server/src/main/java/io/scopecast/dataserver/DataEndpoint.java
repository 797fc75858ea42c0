package io.scopecast.dataserver;

import io.grpc.stub.StreamObserver;
import io.micrometer.core.instrument.MeterRegistry;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.protocol.LogUpdate;
import io.scopecast.serverwire.FollowCodec;
import io.scopecast.serverwire.OutgoingStream;
import io.scopecast.serverwire.QueryEndpoint;
import io.scopecast.v1.DataServiceGrpc;
import io.scopecast.v1.FollowRequest;
import io.scopecast.v1.FollowResponse;
import io.scopecast.v1.LocateRequest;
import io.scopecast.v1.QueryResponse;
import io.scopecast.wire.LocationCodec;
import io.scopecast.wire.LogCodec;
import io.scopecast.wire.QueryTimers;
import io.scopecast.wire.Statuses;
import jakarta.inject.Singleton;

/** Serves {@code scopecast.v1.DataService}. */
@Singleton
final class DataEndpoint extends DataServiceGrpc.DataServiceImplBase {
  /**
   * All the clients of a cell service share one stream, which the costly queries of some must not
   * fill.
   */
  private static final int STREAM_WINDOW = 20_000;

  private final Replica replica;
  private final QueryEndpoint queries;

  DataEndpoint(Replica replica, MeterRegistry registry) {
    this.replica = replica;
    this.queries =
        new QueryEndpoint(new QueryTimers(registry, "scopecast.data.query"), STREAM_WINDOW);
  }

  @Override
  public StreamObserver<io.scopecast.v1.QueryRequest> queryStream(
      StreamObserver<QueryResponse> responses) {
    return queries.stream(replica, responses);
  }

  @Override
  public void follow(FollowRequest request, StreamObserver<FollowResponse> responses) {
    OutgoingStream.<LogUpdate, FollowResponse>serve(
        responses,
        update ->
            FollowCodec.encode(request.getWantsFeatures() ? update : update.withoutFeatures()),
        updates ->
            replica.follow(
                request.hasSince() ? LogCodec.decode(request.getSince()) : null, updates));
  }

  @Override
  public void locate(LocateRequest request, StreamObserver<io.scopecast.v1.Location> response) {
    replica.locate(
        request.getGrid(),
        request.getCell(),
        LogCodec.decode(request.getSince()),
        Sink.of(
            location -> {
              response.onNext(LocationCodec.encode(location));
              response.onCompleted();
            },
            failure -> response.onError(Statuses.encode(failure).asRuntimeException())));
  }
}
