package io.scopecast.serverwire;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Question;
import io.scopecast.v1.QueryResponse;
import io.scopecast.wire.InterestCodec;
import io.scopecast.wire.QueryCodec;
import io.scopecast.wire.QueryTimers;
import io.scopecast.wire.Statuses;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One query that is being served. It ends exactly once. */
final class Exchange implements Sink<QueryReply>, Cancellable {
  private final long startedAt = System.nanoTime();
  private final io.scopecast.v1.QueryRequest message;
  private final QueryTimers timers;
  private final AtomicInteger sentBytes;
  private final Consumer<QueryResponse> respond;
  private final AtomicBoolean ended = new AtomicBoolean();
  private volatile Cancellable call = Cancellable.NOTHING;
  private volatile boolean cancelled;
  private volatile @Nullable Question question;

  /** {@code sentBytes} sums the answers that go into one message with this one. */
  Exchange(
      io.scopecast.v1.QueryRequest message,
      QueryTimers timers,
      AtomicInteger sentBytes,
      Consumer<QueryResponse> respond) {
    this.message = message;
    this.timers = timers;
    this.sentBytes = sentBytes;
    this.respond = respond;
  }

  /**
   * The interest is read at once, since the next request may refer to it. All else waits for its
   * turn.
   */
  void start(QueryApi api, InterestCodec stream, Executor turn) {
    Interest interest;
    try {
      interest = stream.read(message);
    } catch (RuntimeException e) {
      fail(Failures.of(e));
      return;
    }
    turn.execute(() -> ask(api, interest));
  }

  private void ask(QueryApi api, @Nullable Interest interest) {
    if (cancelled) {
      return;
    }
    try {
      QueryRequest request = QueryCodec.decode(message, interest);
      question = request.question();
      // A batch that is full need not work out answers that it cannot send.
      QueryEndpoint.checkSize(sentBytes.get());
      call = api.query(request, this);
      if (cancelled) {
        call.cancel();
      }
    } catch (RuntimeException e) {
      fail(Failures.of(e));
    }
  }

  boolean hasEnded() {
    return ended.get();
  }

  @Override
  public void cancel() {
    cancelled = true;
    call.cancel();
    fail(new ScopecastException(ScopecastException.Code.CANCELLED, "the query was withdrawn"));
  }

  @Override
  public void send(QueryReply reply) {
    ByteString answer = Encoded.answer(reply, message);
    try {
      QueryEndpoint.checkSize(sentBytes.addAndGet(answer.size()));
    } catch (ScopecastException tooLarge) {
      fail(tooLarge);
      return;
    }
    timers.onAnswer(reply.form(), answer.size());
    end(
        Status.Code.OK,
        QueryResponse.newBuilder()
            .setUnknownFields(Encoded.field(QueryResponse.ANSWER_FIELD_NUMBER, answer)));
  }

  @Override
  public void fail(ScopecastException failure) {
    Status status = Statuses.encode(failure);
    QueryResponse.Builder response = QueryResponse.newBuilder();
    response
        .getErrorBuilder()
        .setCode(status.getCode().value())
        .setMessage(requireNonNull(status.getDescription()));
    end(status.getCode(), response);
  }

  private void end(Status.Code outcome, QueryResponse.Builder response) {
    if (!ended.getAndSet(true)) {
      timers.onQuery(question, outcome, System.nanoTime() - startedAt);
      respond.accept(response.setId(message.getId()).build());
    }
  }
}
