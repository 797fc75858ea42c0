package io.scopecast.serverwire;

import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.v1.QueryBatchRequest;
import io.scopecast.v1.QueryBatchResponse;
import io.scopecast.v1.QueryResponse;
import io.scopecast.wire.InterestCodec;
import io.scopecast.wire.QueryTimers;
import io.scopecast.wire.Statuses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The serving side of the query calls. Each call names what answers it, which may depend on its
 * caller.
 */
public final class QueryEndpoint {
  /** Requests that one stream or batch may have under way, or answered and not yet read. */
  private static final int WINDOW = 256;

  /** Asking gRPC for further requests one at a time would cost about as much as answering them. */
  private static final int REFILL = 32;

  /** Some way under what a gRPC client accepts by default; more would cost it the whole stream. */
  private static final int MAX_ANSWER_BYTES = 4_000_000;

  private final QueryTimers timers;
  private final int streamWindow;

  public QueryEndpoint(QueryTimers timers) {
    this(timers, WINDOW);
  }

  /** {@code streamWindow} is how many requests one stream may have under way. */
  public QueryEndpoint(QueryTimers timers, int streamWindow) {
    this.streamWindow = streamWindow;

    this.timers = timers;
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

  public void unary(
      QueryApi api, io.scopecast.v1.QueryRequest request, StreamObserver<QueryResponse> responses) {
    Exchange exchange =
        new Exchange(
            request,
            timers,
            new AtomicInteger(),
            response -> {
              if (response.hasError()) {
                responses.onError(Statuses.of(response.getError()).asRuntimeException());
              } else {
                responses.onNext(response);
                responses.onCompleted();
              }
            });
    ((ServerCallStreamObserver<QueryResponse>) responses).setOnCancelHandler(exchange::cancel);
    exchange.start(api, new InterestCodec(), Runnable::run);
  }

  public void batch(
      QueryApi api, QueryBatchRequest request, StreamObserver<QueryBatchResponse> response) {
    int count = request.getQueriesCount();
    if (count > WINDOW) {
      response.onError(
          Status.INVALID_ARGUMENT
              .withDescription("a batch has at most " + WINDOW + " queries, not " + count)
              .asRuntimeException());
      return;
    }
    QueryResponse[] responses = new QueryResponse[count];
    // One more than the queries, until all have been started.
    AtomicInteger open = new AtomicInteger(count + 1);
    Runnable finishOne =
        () -> {
          if (open.decrementAndGet() == 0) {
            response.onNext(
                QueryBatchResponse.newBuilder().addAllResponses(Arrays.asList(responses)).build());
            response.onCompleted();
          }
        };
    AtomicInteger sentBytes = new AtomicInteger();
    List<Exchange> exchanges = new ArrayList<>(count);
    for (io.scopecast.v1.QueryRequest query : request.getQueriesList()) {
      int place = exchanges.size();
      exchanges.add(
          new Exchange(
              query,
              timers,
              sentBytes,
              one -> {
                responses[place] = one;
                finishOne.run();
              }));
    }
    ((ServerCallStreamObserver<QueryBatchResponse>) response)
        .setOnCancelHandler(() -> exchanges.forEach(Exchange::cancel));
    InterestCodec interests = new InterestCodec();
    Pacer pacer = new Pacer();
    exchanges.forEach(exchange -> exchange.start(api, interests, pacer));
    finishOne.run();
  }

  public StreamObserver<io.scopecast.v1.QueryRequest> stream(
      QueryApi api, StreamObserver<QueryResponse> responses) {
    return new Pipe(api, (ServerCallStreamObserver<QueryResponse>) responses);
  }

  /** Reads a further request for each response that the caller takes, so nothing piles up. */
  private final class Pipe implements StreamObserver<io.scopecast.v1.QueryRequest> {
    private final QueryApi api;
    private final ServerCallStreamObserver<QueryResponse> responses;

    /** The queries under way, and one more until the caller closes its side. */
    private final AtomicInteger open = new AtomicInteger(1);

    private final AtomicInteger unread = new AtomicInteger();
    private final Map<Long, Exchange> underWay = new ConcurrentHashMap<>(1);

    private final InterestCodec interests = new InterestCodec();
    private final Pacer pacer = new Pacer();

    Pipe(QueryApi api, ServerCallStreamObserver<QueryResponse> responses) {
      this.api = api;
      this.responses = responses;
      responses.disableAutoRequest();
      responses.setOnCancelHandler(() -> underWay.values().forEach(Exchange::cancel));
      responses.setOnReadyHandler(this::readOn);
      responses.request(streamWindow);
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
      Exchange exchange = new Exchange(request, timers, new AtomicInteger(), this::respond);
      exchange.start(api, interests, pacer);
      // Most are answered by now. One that ends on another thread meanwhile must not stay listed.
      if (!exchange.hasEnded()) {
        underWay.put(request.getId(), exchange);
        if (exchange.hasEnded()) {
          underWay.remove(request.getId(), exchange);
        }
      }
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
