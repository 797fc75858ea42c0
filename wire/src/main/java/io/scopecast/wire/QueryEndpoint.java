package io.scopecast.wire;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.protocol.QueryApi;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.protocol.Sink;
import io.scopecast.core.query.Question;
import io.scopecast.core.time.Cancellable;
import io.scopecast.v1.QueryResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The serving side of the query calls. */
public final class QueryEndpoint {
  /** Requests that one stream may have under way, or answered and not yet read. */
  private static final int WINDOW = 256;

  /** Asking gRPC for further requests one at a time would cost about as much as answering them. */
  private static final int REFILL = 32;

  /** Just under what a gRPC client accepts by default; more would cost it the whole stream. */
  private static final int MAX_ANSWER_BYTES = 4_000_000;

  /** Hears how each query ended. */
  public interface Observer {
    /** The query is null if the request could not be decoded. */
    void onQuery(@Nullable Question query, Status.Code outcome, long nanos);
  }

  private final QueryApi api;
  private final Observer observer;

  public QueryEndpoint(QueryApi api, Observer observer) {
    this.api = api;
    this.observer = observer;
  }

  /** Throws if an answer of this size is past the limit. */
  public static void checkSize(int answerBytes) {
    if (answerBytes > MAX_ANSWER_BYTES) {
      throw new ScopecastException(
          ScopecastException.Code.RESOURCE_EXHAUSTED,
          "the answer takes %d bytes, and the limit is %d"
              .formatted(answerBytes, MAX_ANSWER_BYTES));
    }
  }

  public void unary(io.scopecast.v1.QueryRequest request, StreamObserver<QueryResponse> responses) {
    Exchange exchange =
        new Exchange(
            request.getId(),
            response -> {
              if (response.hasError()) {
                responses.onError(Statuses.of(response.getError()).asRuntimeException());
              } else {
                responses.onNext(response);
                responses.onCompleted();
              }
            });
    ((ServerCallStreamObserver<QueryResponse>) responses).setOnCancelHandler(exchange::cancel);
    exchange.start(request);
  }

  public StreamObserver<io.scopecast.v1.QueryRequest> stream(
      StreamObserver<QueryResponse> responses) {
    return new Pipe((ServerCallStreamObserver<QueryResponse>) responses);
  }

  /** One query, which ends exactly once. */
  private final class Exchange implements Sink<QueryReply>, Cancellable {
    private final long startedAt = System.nanoTime();
    private final long id;
    private final Consumer<QueryResponse> respond;
    private final AtomicBoolean ended = new AtomicBoolean();
    private volatile Cancellable call = Cancellable.NOTHING;
    private volatile @Nullable Question query;
    private volatile List<Long> heldScopes = List.of();

    Exchange(long id, Consumer<QueryResponse> respond) {
      this.id = id;
      this.respond = respond;
    }

    void start(io.scopecast.v1.QueryRequest message) {
      try {
        QueryRequest request = QueryCodec.decode(message);
        query = request.query();
        heldScopes = message.getHeldScopesList();
        call = api.query(request, this);
      } catch (RuntimeException e) {
        fail(ScopecastException.of(e));
      }
    }

    @Override
    public void cancel() {
      call.cancel();
      fail(new ScopecastException(ScopecastException.Code.CANCELLED, "the query was withdrawn"));
    }

    @Override
    public void send(QueryReply reply) {
      ByteString answer = QueryCodec.toBytes(reply, heldScopes);
      try {
        checkSize(answer.size());
      } catch (ScopecastException tooLarge) {
        fail(tooLarge);
        return;
      }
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
        observer.onQuery(query, outcome, System.nanoTime() - startedAt);
        respond.accept(response.setId(id).build());
      }
    }
  }

  /** Reads a further request for each response that the caller takes, so nothing piles up. */
  private final class Pipe implements StreamObserver<io.scopecast.v1.QueryRequest> {
    private final ServerCallStreamObserver<QueryResponse> responses;

    /** The queries under way, and one more until the caller closes its side. */
    private final AtomicInteger open = new AtomicInteger(1);

    private final AtomicInteger unread = new AtomicInteger();
    private final Map<Long, Exchange> underWay = new ConcurrentHashMap<>();

    Pipe(ServerCallStreamObserver<QueryResponse> responses) {
      this.responses = responses;
      responses.disableAutoRequest();
      responses.setOnCancelHandler(() -> underWay.values().forEach(Exchange::cancel));
      responses.setOnReadyHandler(this::readOn);
      responses.request(WINDOW);
    }

    @Override
    public void onNext(io.scopecast.v1.QueryRequest request) {
      if (request.hasCancel()) {
        Exchange withdrawn = underWay.get(request.getId());
        if (withdrawn != null) {
          withdrawn.cancel();
        }
        responses.request(1);
        return;
      }
      open.incrementAndGet();
      Exchange exchange = new Exchange(request.getId(), this::respond);
      underWay.put(request.getId(), exchange);
      exchange.start(request);
    }

    @Override
    public void onError(Throwable cancellation) {
      // The cancel handler has withdrawn the queries.
    }

    @Override
    public void onCompleted() {
      finishOne();
    }

    private void respond(QueryResponse response) {
      underWay.remove(response.getId());
      synchronized (this) {
        responses.onNext(response);
      }
      if (unread.incrementAndGet() >= REFILL) {
        readOn();
      }
      finishOne();
    }

    private void readOn() {
      int count = responses.isReady() ? unread.getAndSet(0) : 0;
      if (count > 0) {
        responses.request(count);
      }
    }

    private void finishOne() {
      if (open.decrementAndGet() == 0) {
        responses.onCompleted();
      }
    }
  }
}
