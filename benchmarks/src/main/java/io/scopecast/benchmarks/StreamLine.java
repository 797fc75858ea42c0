package io.scopecast.benchmarks;

import static java.util.Objects.requireNonNullElse;

import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import io.scopecast.auth.Credentials;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.QueryResponse;
import io.scopecast.wire.Channels;
import io.scopecast.wire.QuestionCodec;
import io.scopecast.wire.ScopeCodec;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One connection to a cell service, with one query stream on it. */
final class StreamLine implements Contender.Line, StreamObserver<QueryResponse> {
  private final ManagedChannel channel;
  private final io.scopecast.v1.QueryRequest template;
  private final StreamObserver<io.scopecast.v1.QueryRequest> requests;
  private final String[] ids = new String[Load.PIPELINE];
  private final AtomicInteger awaited = new AtomicInteger();
  private final Semaphore answered = new Semaphore(0);
  private volatile @Nullable String failure;

  StreamLine(String address, Query query) {
    channel = Channels.open(address, Credentials.NONE);
    template = QuestionCodec.encode(query).build();
    requests = CellServiceGrpc.newStub(channel).queryStream(this);
  }

  /** It throws unless the response is an answer with a scope. */
  static String idsIn(QueryResponse response) {
    if (!response.getAnswer().hasScope()) {
      throw new IllegalStateException("a query failed: " + response);
    }
    var features = response.getAnswer().getFeaturesList();
    return features.size() == 1
        ? features.get(0).getId()
        : features.stream().map(io.scopecast.v1.Feature::getId).collect(Collectors.joining(","));
  }

  @Override
  public List<String> ask(List<Position> positions) throws InterruptedException {
    awaited.set(positions.size());
    for (int i = 0; i < positions.size(); i++) {
      requests.onNext(
          template.toBuilder().setId(i).setPosition(ScopeCodec.encode(positions.get(i))).build());
    }
    if (!answered.tryAcquire(1, TimeUnit.MINUTES) || failure != null) {
      throw new IllegalStateException(
          "a query failed: " + requireNonNullElse(failure, "no answer"));
    }
    return List.of(Arrays.copyOf(ids, positions.size()));
  }

  @Override
  public void onNext(QueryResponse response) {
    ids[(int) response.getId()] = idsIn(response);
    if (awaited.decrementAndGet() == 0) {
      answered.release();
    }
  }

  @Override
  public void onError(Throwable error) {
    failure = error.toString();
    answered.release();
  }

  @Override
  public void onCompleted() {
    onError(new IllegalStateException("the stream ended"));
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }
}
