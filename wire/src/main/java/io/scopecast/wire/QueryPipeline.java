package io.scopecast.wire;

import static java.util.Objects.requireNonNullElse;

import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.v1.QueryResponse;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The calling side of a query stream. It opens the stream on demand, and again after a break. */
public final class QueryPipeline implements QueryApi {
  private static final int MAX_UNANSWERED = 50_000;

  /** The request is null once its caller has abandoned it. */
  private record Asked(@Nullable QueryRequest request, Sink<QueryReply> sink) {}

  private static final Asked ABANDONED = new Asked(null, Sink.of(reply -> {}, failure -> {}));

  /** Starts the RPC. */
  public interface Opener {
    StreamObserver<io.scopecast.v1.QueryRequest> open(StreamObserver<QueryResponse> responses);
  }

  private final Opener opener;
  private final String address;
  private @Nullable Pipe current;

  public QueryPipeline(Opener opener, String address) {
    this.opener = opener;
    this.address = address;
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
    Asked asked = new Asked(request, reply);
    Pipe pipe;
    long id;
    synchronized (this) {
      if (current == null || current.failure != null) {
        current = new Pipe();
      }
      pipe = current;
      id = ++pipe.lastId;
      pipe.unanswered.put(id, asked);
      if (pipe.unanswered.size() <= MAX_UNANSWERED) {
        pipe.send(QueryCodec.encode(id, request, pipe.interests));
      } else {
        pipe.fail(
            id,
            new ScopecastException(
                ScopecastException.Code.UNAVAILABLE,
                address + " is too far behind with its answers"));
      }
    }
    // The stream may have broken, and failed its queries, just before this one joined them.
    ScopecastException failure = pipe.failure;
    if (failure != null) {
      pipe.fail(id, failure);
    }
    // An abandoned query counts against the bound until the server has let go of it.
    return () -> {
      if (pipe.unanswered.replace(id, asked, ABANDONED)) {
        withdraw(pipe, id);
      }
    };
  }

  private synchronized void withdraw(Pipe pipe, long id) {
    if (pipe.equals(current)) {
      var cancel = io.scopecast.v1.QueryRequest.Cancel.getDefaultInstance();
      pipe.send(io.scopecast.v1.QueryRequest.newBuilder().setId(id).setCancel(cancel).build());
    }
  }

  public synchronized void close() {
    if (current != null && current.requests != null) {
      current.requests.cancel("the caller has closed", null);
      current = null;
    }
  }

  private final class Pipe implements StreamObserver<QueryResponse> {
    final Map<Long, Asked> unanswered = new ConcurrentHashMap<>();
    @Nullable ClientCallStreamObserver<io.scopecast.v1.QueryRequest> requests;
    volatile @Nullable ScopecastException failure;
    final InterestCodec interests = new InterestCodec();
    long lastId;

    void send(io.scopecast.v1.QueryRequest request) {
      if (requests == null) {
        requests = (ClientCallStreamObserver<io.scopecast.v1.QueryRequest>) opener.open(this);
      }
      requests.onNext(request);
    }

    @Override
    public void onNext(QueryResponse response) {
      if (response.hasError()) {
        fail(response.getId(), Statuses.decode(Statuses.of(response.getError()), address));
        return;
      }
      Asked asked = unanswered.getOrDefault(response.getId(), ABANDONED);
      if (asked.request() != null
          && QueryCodec.ignoresLimit(response.getAnswer(), asked.request().question())) {
        fail(
            response.getId(),
            new ScopecastException(
                ScopecastException.Code.FAILED_PRECONDITION,
                address + " is too old to limit the distance; upgrade it"));
        return;
      }
      // A malformed answer throws here, which breaks the stream while the query is still on it.
      QueryReply reply =
          asked.request() == null ? null : QueryCodec.decode(response.getAnswer(), asked.request());
      unanswered.remove(response.getId());
      if (reply != null) {
        asked.sink().send(reply);
      }
    }

    @Override
    public void onError(Throwable error) {
      failAll(Statuses.ofBrokenStream(error, address));
    }

    @Override
    public void onCompleted() {
      failAll(Statuses.streamEnded(address));
    }

    void fail(long id, ScopecastException reason) {
      requireNonNullElse(unanswered.remove(id), ABANDONED).sink().fail(reason);
    }

    private void failAll(ScopecastException reason) {
      failure = reason;
      unanswered.keySet().forEach(id -> fail(id, reason));
    }
  }
}
