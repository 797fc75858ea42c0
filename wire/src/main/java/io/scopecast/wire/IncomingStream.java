package io.scopecast.wire;

import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The calling side of a stream that the server keeps open. */
public final class IncomingStream<M, T> implements StreamObserver<M> {
  private final Function<M, @Nullable T> decoder;
  private final Sink<T> sink;
  private final String address;

  private IncomingStream(Function<M, @Nullable T> decoder, Sink<T> sink, String address) {
    this.decoder = decoder;
    this.sink = sink;
    this.address = address;
  }

  /** Starts the call. Messages that decode to null are skipped. */
  public static <R, M, T> Cancellable open(
      ManagedChannel channel,
      ClientCall<R, M> call,
      R request,
      Function<M, @Nullable T> decoder,
      Sink<T> sink) {
    Channels.retryNow(channel);
    ClientCalls.asyncServerStreamingCall(
        call, request, new IncomingStream<>(decoder, sink, channel.authority()));
    return () -> call.cancel("no longer wanted", null);
  }

  @Override
  public void onNext(M message) {
    T decoded = decoder.apply(message);
    if (decoded != null) {
      sink.send(decoded);
    }
  }

  @Override
  public void onError(Throwable failure) {
    sink.fail(Statuses.ofBrokenStream(failure, address));
  }

  @Override
  public void onCompleted() {
    sink.fail(Statuses.streamEnded(address));
  }
}
