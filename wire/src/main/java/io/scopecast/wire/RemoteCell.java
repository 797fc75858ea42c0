package io.scopecast.wire;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.stub.ClientCalls;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.v1.CellServiceGrpc;

/** A cell service at the other end of a channel. */
public final class RemoteCell implements CellApi, AutoCloseable {
  private final ManagedChannel channel;
  private final CallOptions options;
  private final QueryPipeline queries;

  /** The channel stays the caller's to shut down. */
  public RemoteCell(ManagedChannel channel, CallOptions options) {
    this.channel = channel;
    this.options = options;
    this.queries =
        new QueryPipeline(
            responses -> {
              Channels.retryNow(channel);
              return ClientCalls.asyncBidiStreamingCall(
                  channel.newCall(CellServiceGrpc.getQueryStreamMethod(), options), responses);
            },
            channel.authority());
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
    return queries.query(request, reply);
  }

  @Override
  public Cancellable subscribe(Subscription subscription, Sink<Notice> notices) {
    return IncomingStream.open(
        channel,
        channel.newCall(CellServiceGrpc.getSubscribeMethod(), options),
        NoticeCodec.encode(subscription),
        NoticeCodec::decode,
        notices);
  }

  @Override
  public void close() {
    queries.close();
  }
}
