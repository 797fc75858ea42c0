package io.scopecast.dataserver;

import io.grpc.Context;
import io.grpc.stub.StreamObserver;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.quarkus.runtime.ShutdownEvent;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.engine.data.Replica;
import io.scopecast.serving.Caller;
import io.scopecast.serving.Right;
import io.scopecast.v1.WriteResponse;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.Latencies;
import io.scopecast.wire.Statuses;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs writes one after another, off the network threads. */
@Singleton
final class WriteQueue {
  static final int MAX_WAITING = 1_024;

  private final Replica replica;
  private final Timer commits;
  private final ExecutorService writer =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_WAITING),
          task -> new Thread(task, "scopecast-writer"));

  WriteQueue(Replica replica, MeterRegistry registry) {
    this.replica = replica;
    this.commits =
        Latencies.timer("scopecast.data.write", "Time to check and commit a write")
            .register(registry);
  }

  /**
   * Applies the edit that {@code decode} gives, unless its caller has given up by its turn. Either
   * way it closes the claim.
   */
  void submit(
      Supplier<Edit> decode,
      Caller caller,
      UploadBudget.Claim claim,
      BooleanSupplier isAbandoned,
      Sink<EditResult> outcome) {
    enqueue(() -> apply(decode.get(), null, caller), claim, isAbandoned, outcome);
  }

  private <T> void enqueue(
      Supplier<T> write, UploadBudget.Claim claim, BooleanSupplier isAbandoned, Sink<T> outcome) {
    try {
      writer.execute(
          () -> {
            T result;
            try (claim) {
              if (isAbandoned.getAsBoolean()) {
                throw new ScopecastException(
                    ScopecastException.Code.CANCELLED, "the caller gave up while the write waited");
              }
              result = write.get();
            } catch (RuntimeException | OutOfMemoryError e) {
              outcome.fail(Failures.of(e));
              return;
            }
            outcome.send(result);
          });
    } catch (RejectedExecutionException e) {
      claim.close();
      outcome.fail(
          new ScopecastException(
              ScopecastException.Code.RESOURCE_EXHAUSTED, MAX_WAITING + " writes are waiting"));
    }
  }

  /** As the other {@code submit}, for the gRPC call that is current. */
  void submit(
      Supplier<Edit> decode,
      Caller caller,
      UploadBudget.Claim claim,
      StreamObserver<WriteResponse> response) {
    respond(() -> AdminCodec.encode(apply(decode.get(), null, caller)), claim, response);
  }

  /** Runs any work that writes to the store, and answers the gRPC call that is current. */
  <T> void respond(Supplier<T> write, UploadBudget.Claim claim, StreamObserver<T> response) {
    enqueue(
        write,
        claim,
        Context.current()::isCancelled,
        Sink.of(
            result -> {
              response.onNext(result);
              response.onCompleted();
            },
            failure -> response.onError(Statuses.encode(failure).asRuntimeException())));
  }

  /** For work that is being run. */
  EditResult apply(Edit edit, @Nullable Checkpoint checkpoint, Caller caller) {
    try {
      return commits.record(() -> replica.apply(edit, checkpoint, caller.layers(Right.WRITE)));
    } catch (ScopecastException failure) {
      throw caller.censor(failure);
    }
  }

  /** Finishes the writes that are waiting, while their callers can still be told. */
  void close(@Observes ShutdownEvent event) throws InterruptedException {
    writer.shutdown();
    writer.awaitTermination(10, TimeUnit.SECONDS);
  }
}
