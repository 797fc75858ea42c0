package io.scopecast.serverwire;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.wire.Statuses;
import java.util.function.Function;

/** The serving side of a stream, as a sink that any thread may use. */
public final class OutgoingStream<T, M> implements Sink<T> {
  private final ServerCallStreamObserver<M> responses;
  private final Function<T, M> encoder;
  private boolean ended;
  private volatile Cancellable source = Cancellable.NOTHING;

  private OutgoingStream(ServerCallStreamObserver<M> responses, Function<T, M> encoder) {
    this.responses = responses;
    this.encoder = encoder;
  }

  /** Connects a call to the source that {@code start} starts, and stops it when the caller goes. */
  public static <T, M> void serve(
      StreamObserver<M> responses, Function<T, M> encoder, Function<Sink<T>, Cancellable> start) {
    OutgoingStream<T, M> stream =
        new OutgoingStream<>((ServerCallStreamObserver<M>) responses, encoder);
    // The events of a call come one at a time, so the handler cannot run before this returns.
    stream.responses.setOnCancelHandler(() -> stream.source.cancel());
    try {
      stream.source = start.apply(stream);
    } catch (RuntimeException e) {
      stream.fail(Failures.of(e));
    }
  }

  @Override
  public synchronized void send(T message) {
    if (!ended) {
      responses.onNext(encoder.apply(message));
    }
  }

  @Override
  public synchronized void fail(ScopecastException failure) {
    if (!ended) {
      ended = true;
      responses.onError(Statuses.encode(failure).asRuntimeException());
    }
  }

  @Override
  public boolean isReady() {
    return responses.isReady();
  }
}
