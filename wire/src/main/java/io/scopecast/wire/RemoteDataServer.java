package io.scopecast.wire;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.scopecast.core.log.Version;
import io.scopecast.core.protocol.DataApi;
import io.scopecast.core.protocol.LogUpdate;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.protocol.Sink;
import io.scopecast.core.time.Cancellable;
import io.scopecast.v1.DataServiceGrpc;
import io.scopecast.v1.FollowRequest;
import org.jspecify.annotations.Nullable;

/** A data server at an address. */
public final class RemoteDataServer implements DataApi, AutoCloseable {
  private final ManagedChannel channel;
  private final QueryPipeline queries;

  public RemoteDataServer(String address) {
    this.channel = Channels.open(address);
    this.queries = new QueryPipeline(DataServiceGrpc.newStub(channel)::queryStream, address);
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
    return queries.query(request, reply);
  }

  @Override
  public Cancellable follow(@Nullable Version since, Sink<LogUpdate> updates) {
    FollowRequest.Builder request = FollowRequest.newBuilder();
    if (since != null) {
      request.setSince(LogCodec.encode(since));
    }
    return IncomingStream.open(
        channel,
        channel.newCall(DataServiceGrpc.getFollowMethod(), CallOptions.DEFAULT),
        request.build(),
        LogCodec::decode,
        updates);
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }
}
