package io.scopecast.serverwire;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import io.scopecast.auth.Credentials;
import io.scopecast.core.Version;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.protocol.LogUpdate;
import io.scopecast.v1.DataServiceGrpc;
import io.scopecast.v1.FollowRequest;
import io.scopecast.v1.LocateRequest;
import io.scopecast.wire.Channels;
import io.scopecast.wire.IncomingStream;
import io.scopecast.wire.LocationCodec;
import io.scopecast.wire.LogCodec;
import io.scopecast.wire.QueryPipeline;
import io.scopecast.wire.Statuses;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A data server at an address. */
final class RemoteDataServer implements DataApi, AutoCloseable {
  private final ManagedChannel channel;
  private final QueryPipeline queries;

  RemoteDataServer(String address, Credentials credentials) {
    this.channel = Channels.open(address, credentials);
    this.queries = new QueryPipeline(DataServiceGrpc.newStub(channel)::queryStream, address);
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
    return queries.query(request, reply);
  }

  @Override
  public Cancellable follow(@Nullable Version since, Sink<LogUpdate> updates) {
    FollowRequest.Builder request = FollowRequest.newBuilder().setWantsFeatures(true);
    if (since != null) {
      request.setSince(LogCodec.encode(since));
    }
    return IncomingStream.open(
        channel,
        channel.newCall(DataServiceGrpc.getFollowMethod(), CallOptions.DEFAULT),
        request.build(),
        FollowCodec::decode,
        updates);
  }

  @Override
  public Cancellable locate(int grid, int cell, Version since, Sink<LocationReport> reply) {
    var call =
        channel.newCall(
            DataServiceGrpc.getLocateMethod(),
            CallOptions.DEFAULT.withDeadlineAfter(Duration.ofSeconds(10)));
    LocateRequest request =
        LocateRequest.newBuilder()
            .setGrid(grid)
            .setCell(cell)
            .setSince(LogCodec.encode(since))
            .build();
    ClientCalls.asyncUnaryCall(
        call,
        request,
        new StreamObserver<>() {
          @Override
          public void onNext(io.scopecast.v1.Location location) {
            reply.send(LocationCodec.decode(location));
          }

          @Override
          public void onError(Throwable failure) {
            reply.fail(Statuses.ofBrokenStream(failure, channel.authority()));
          }

          @Override
          public void onCompleted() {
            // The one message has said it all.
          }
        });
    return () -> call.cancel("no longer wanted", null);
  }

  /**
   * Fails the queries under way, so that another replica can be asked, and lets go of the
   * connection. It may be to an address that is gone, and would take half a minute to time out.
   */
  void abandon() {
    queries.close();
    channel.enterIdle();
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }
}
