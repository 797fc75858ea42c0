package io.scopecast.benchmarks;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Question;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.v1.QueryResponse;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.InterestCodec;
import io.scopecast.wire.NoticeCodec;
import io.scopecast.wire.QueryCodec;
import io.scopecast.wire.ScopeCodec;
import java.util.List;
import java.util.Set;

/**
 * Counts what passes between clients and a cell. Messages are as the real codecs encode them.
 * Packets are a model, which {@link Sockets} holds against real connections.
 */
final class Meter {
  private static final int GRPC_PREFIX_BYTES = 5;
  private static final int FRAME_HEADER_BYTES = 9;

  /** TCP and IPv4 headers with timestamps. An acknowledgement is this and nothing more. */
  static final int SEGMENT_BYTES = 52;

  private static final int MAX_SEGMENT_PAYLOAD = 1_448;

  // HTTP/2 frames, whose fields are compressed to a byte each on a connection that is in use.
  private static final int REQUEST_HEADERS_BYTES = FRAME_HEADER_BYTES + 8;
  private static final int RESPONSE_HEADERS_BYTES = FRAME_HEADER_BYTES + 4;
  private static final int TRAILERS_BYTES = FRAME_HEADER_BYTES + 1;
  private static final int CANCEL_BYTES = FRAME_HEADER_BYTES + 4;

  long subscriptions;
  long reports;
  long messageBytes;
  long packetBytes;

  /** Counts a unary call without a version, whose answer is its features alone. */
  void onPoll(Query query, Position position, List<Feature> answer) {
    var features = io.scopecast.v1.Answer.newBuilder();
    Question question = query;
    if (query instanceof Query.Within within) {
      Box box = within.range().geometry().bind(Space.EARTH, position).unwrapped().get(0);
      question =
          new RangeFetch(
              query.layer(),
              List.of(
                  new RangeFetch.Part(
                      box, query.filter(), List.of(), Set.of(), query.projection())));
      features
          .addPagesBuilder()
          .setBox(ScopeCodec.encodeExactly(box))
          .addAllFeatures(FeatureCodec.encodeAll(answer));
    } else {
      features.addAllFeatures(FeatureCodec.encodeAll(answer));
    }
    count(QueryCodec.encode(0, new QueryRequest(question, position)), REQUEST_HEADERS_BYTES);
    countAcknowledged(
        QueryResponse.newBuilder().setAnswer(features).build(),
        RESPONSE_HEADERS_BYTES + TRAILERS_BYTES);
  }

  /** One client's connection to the cell. */
  CellApi connect(CellApi cell) {
    return new Connection(cell);
  }

  /** A request needs no acknowledgement of its own, because its response is one. */
  private void count(com.google.protobuf.MessageLite message, int otherFramesBytes) {
    int bytes = GRPC_PREFIX_BYTES + message.getSerializedSize();
    int payload = otherFramesBytes + FRAME_HEADER_BYTES + bytes;
    messageBytes += bytes;
    packetBytes += payload + (long) SEGMENT_BYTES * (1 + (payload - 1) / MAX_SEGMENT_PAYLOAD);
  }

  private void countAcknowledged(com.google.protobuf.MessageLite message, int otherFramesBytes) {
    count(message, otherFramesBytes);
    packetBytes += SEGMENT_BYTES;
  }

  private final class Connection implements CellApi {
    private final CellApi cell;
    private final InterestCodec interests = new InterestCodec();
    private long lastId;

    Connection(CellApi cell) {
      this.cell = cell;
    }

    @Override
    public Cancellable query(QueryRequest request, Sink<QueryReply> sink) {
      var asked = QueryCodec.encode(++lastId, request, interests);
      count(asked, 0);
      return cell.query(
          request,
          Sink.of(
              reply -> {
                var answer = QueryCodec.encode(reply, asked.getHeldScopesList());
                countAcknowledged(
                    QueryResponse.newBuilder().setId(asked.getId()).setAnswer(answer).build(), 0);
                sink.send(reply);
              },
              sink::fail));
    }

    @Override
    public Cancellable subscribe(Subscription subscription, Sink<Notice> sink) {
      subscriptions++;
      count(NoticeCodec.encode(subscription), REQUEST_HEADERS_BYTES);
      Cancellable call =
          cell.subscribe(
              subscription,
              Sink.of(
                  notice -> {
                    reports += notice instanceof Notice.Report ? 1 : 0;
                    countAcknowledged(
                        NoticeCodec.encode(notice),
                        notice instanceof Notice.Welcome ? RESPONSE_HEADERS_BYTES : 0);
                    sink.send(notice);
                  },
                  sink::fail));
      return () -> {
        packetBytes += CANCEL_BYTES + 2 * SEGMENT_BYTES;
        call.cancel();
      };
    }
  }
}
