package io.scopecast.dataserver;

import io.grpc.stub.StreamObserver;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.grpc.GrpcService;
import io.scopecast.core.data.Replica;
import io.scopecast.core.protocol.LogUpdate;
import io.scopecast.v1.DataServiceGrpc;
import io.scopecast.v1.FollowRequest;
import io.scopecast.v1.FollowResponse;
import io.scopecast.v1.QueryResponse;
import io.scopecast.wire.LogCodec;
import io.scopecast.wire.OutgoingStream;
import io.scopecast.wire.QueryEndpoint;
import io.scopecast.wire.QueryTimers;

/** Serves {@code scopecast.v1.DataService}. */
@GrpcService
public class DataEndpoint extends DataServiceGrpc.DataServiceImplBase {
  private final Replica replica;
  private final QueryEndpoint queries;

  DataEndpoint(Replica replica, MeterRegistry registry) {
    this.replica = replica;
    this.queries = new QueryEndpoint(replica, new QueryTimers(registry, "scopecast.data.query"));
  }

  @Override
  public StreamObserver<io.scopecast.v1.QueryRequest> queryStream(
      StreamObserver<QueryResponse> responses) {
    return queries.stream(responses);
  }

  @Override
  public void follow(FollowRequest request, StreamObserver<FollowResponse> responses) {
    OutgoingStream.<LogUpdate, FollowResponse>serve(
        responses,
        LogCodec::encode,
        updates ->
            replica.follow(
                request.hasSince() ? LogCodec.decode(request.getSince()) : null, updates));
  }
}
