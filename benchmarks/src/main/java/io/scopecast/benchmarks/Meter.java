package io.scopecast.benchmarks;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.protocol.CellApi;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.protocol.Sink;
import io.scopecast.core.protocol.Subscription;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.time.Cancellable;
import io.scopecast.core.time.EventLoop;
import io.scopecast.v1.QueryResponse;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.NoticeCodec;
import io.scopecast.wire.QueryCodec;
import java.time.Duration;
import java.util.List;

/** Counts what passes between clients and a cell, as the real codecs encode it. */
final class Meter implements CellApi {
  private static final int GRPC_PREFIX_BYTES = 5;

  /**
   * An HTTP/2 frame header and TCP/IPv4 headers with timestamps, for a message in a packet of its
   * own.
   */
  private static final int PACKET_BYTES = 9 + 52;

  /** A connection that has been silent this long is pinged. */
  private static final long PING_NANOS = Duration.ofSeconds(10).toNanos();

  private static final int PING_BYTES = 2 * (PACKET_BYTES + 8);

  long queries;
  long subscriptions;
  long reports;
  long messageBytes;
  private long messages;

  private long pings;

  private final CellApi cell;
  private final EventLoop clock;

  Meter(CellApi cell, EventLoop clock) {
    this.clock = clock;
    this.cell = cell;
  }

  /** Leaves out acknowledgements, and the headers that open a call. */
  long packetBytes() {
    return messageBytes + PACKET_BYTES * messages + PING_BYTES * pings;
  }

  /** Counts a poll, which has no version, and whose answer is its features alone. */
  void onPoll(Query query, Position position, List<Feature> answer) {
    queries++;
    count(QueryCodec.encode(0, new QueryRequest(query, position)));
    count(
        QueryResponse.newBuilder()
            .setAnswer(
                io.scopecast.v1.Answer.newBuilder().addAllFeatures(FeatureCodec.encodeAll(answer)))
            .build());
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> sink) {
    long id = ++queries;
    var asked = QueryCodec.encode(id, request);
    count(asked);
    return cell.query(
        request,
        Sink.of(
            reply -> {
              count(
                  QueryResponse.newBuilder()
                      .setId(id)
                      .setAnswer(QueryCodec.encode(reply, asked.getHeldScopesList()))
                      .build());
              sink.send(reply);
            },
            sink::fail));
  }

  @Override
  public Cancellable subscribe(Subscription subscription, Sink<Notice> sink) {
    subscriptions++;
    long[] heardAt = {clock.nanoTime()};
    count(NoticeCodec.encode(subscription));
    return cell.subscribe(
        subscription,
        Sink.of(
            notice -> {
              pings += (clock.nanoTime() - heardAt[0]) / PING_NANOS;
              heardAt[0] = clock.nanoTime();
              reports += notice instanceof Notice.Report ? 1 : 0;
              count(NoticeCodec.encode(notice));
              sink.send(notice);
            },
            sink::fail));
  }

  private void count(com.google.protobuf.MessageLite message) {
    messages++;
    messageBytes += GRPC_PREFIX_BYTES + message.getSerializedSize();
  }
}
