package io.scopecast.wire;

import static java.util.Objects.requireNonNull;

import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.protocol.QueryApi;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.protocol.Sink;
import io.scopecast.core.query.Query;
import io.scopecast.v1.QueryResponse;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The serving side of the query calls. */
public final class QueryEndpoint {
  /** Requests that one stream may have under way, or answered and not yet read. */
  private static final int WINDOW = 256;

  /** Hears how each query ended. */
  public interface Observer {
    /** The query is null if the request could not be decoded. */
    void onQuery(@Nullable Query query, Status.Code outcome, long nanos);
  }

  private final QueryApi api;
  private final Observer observer;

  public QueryEndpoint(QueryApi api, Observer observer) {
    this.api = api;
    this.observer = observer;
  }

  public void unary(io.scopecast.v1.QueryRequest request, StreamObserver<QueryResponse> responses) {
    // With a handler in place, answering a caller that has gone is no error.
    ((ServerCallStreamObserver<QueryResponse>) responses).setOnCancelHandler(() -> {});
    answer(
        request,
        response -> {
          if (response.hasError()) {
            responses.onError(Statuses.of(response.getError()).asRuntimeException());
          } else {
            responses.onNext(response);
            responses.onCompleted();
          }
        });
  }

  public StreamObserver<io.scopecast.v1.QueryRequest> stream(
      StreamObserver<QueryResponse> responses) {
    return new Pipe((ServerCallStreamObserver<QueryResponse>) responses);
  }

  private void answer(io.scopecast.v1.QueryRequest message, Consumer<QueryResponse> respond) {
    Exchange exchange = new Exchange(message.getId(), respond);
    QueryRequest request;
    try {
      request = QueryCodec.decode(message);
    } catch (IllegalArgumentException e) {
      exchange.fail(ScopecastException.of(e));
      return;
    }
    exchange.query = request.query();
    api.query(request, exchange);
  }

  private final class Exchange implements Sink<QueryReply> {
    private final long startedAt = System.nanoTime();
    private final QueryResponse.Builder response;
    private final Consumer<QueryResponse> respond;
    private @Nullable Query query;

    Exchange(long id, Consumer<QueryResponse> respond) {
      this.response = QueryResponse.newBuilder().setId(id);
      this.respond = respond;
    }

    @Override
    public void send(QueryReply reply) {
      try {
        response.setAnswer(QueryCodec.encode(reply));
      } catch (ScopecastException e) {
        fail(e);
        return;
      }
      finish(Status.Code.OK);
    }

    @Override
    public void fail(ScopecastException failure) {
      Status status = Statuses.encode(failure);
      response.setError(
          QueryResponse.Error.newBuilder()
              .setCode(status.getCode().value())
              .setMessage(requireNonNull(status.getDescription())));
      finish(status.getCode());
    }

    private void finish(Status.Code outcome) {
      observer.onQuery(query, outcome, System.nanoTime() - startedAt);
      respond.accept(response.build());
    }
  }

  /** Reads a further request for each response that the caller takes, so nothing piles up. */
  private final class Pipe implements StreamObserver<io.scopecast.v1.QueryRequest> {
    private final ServerCallStreamObserver<QueryResponse> responses;

    /** The queries under way, and one more until the caller closes its side. */
    private final AtomicInteger open = new AtomicInteger(1);

    private final AtomicInteger unread = new AtomicInteger();

    Pipe(ServerCallStreamObserver<QueryResponse> responses) {
      this.responses = responses;
      responses.disableAutoRequest();
      responses.setOnCancelHandler(() -> {});
      responses.setOnReadyHandler(this::readOn);
      responses.request(WINDOW);
    }

    @Override
    public void onNext(io.scopecast.v1.QueryRequest request) {
      open.incrementAndGet();
      answer(request, this::respond);
    }

    @Override
    public void onError(Throwable cancellation) {
      // The caller has gone, and responses that are still to come are dropped.
    }

    @Override
    public void onCompleted() {
      finishOne();
    }

    private void respond(QueryResponse response) {
      synchronized (this) {
        responses.onNext(response);
      }
      unread.incrementAndGet();
      readOn();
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
