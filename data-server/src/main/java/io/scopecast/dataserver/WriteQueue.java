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
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.engine.data.Replica;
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
      UploadBudget.Claim claim,
      BooleanSupplier isAbandoned,
      Sink<EditResult> outcome) {
    try {
      writer.execute(
          () -> {
            EditResult result;
            try (claim) {
              result = apply(decode, isAbandoned);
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
      Supplier<Edit> decode, UploadBudget.Claim claim, StreamObserver<WriteResponse> response) {
    submit(
        decode,
        claim,
        Context.current()::isCancelled,
        Sink.of(
            result -> {
              response.onNext(AdminCodec.encode(result));
              response.onCompleted();
            },
            failure -> response.onError(Statuses.encode(failure).asRuntimeException())));
  }

  private EditResult apply(Supplier<Edit> decode, BooleanSupplier isAbandoned) {
    if (isAbandoned.getAsBoolean()) {
      throw new ScopecastException(
          ScopecastException.Code.CANCELLED, "the caller gave up while the write waited");
    }
    return commits.record(() -> replica.apply(decode.get()));
  }

  /** Finishes the writes that are waiting, while their callers can still be told. */
  void close(@Observes ShutdownEvent event) throws InterruptedException {
    writer.shutdown();
    writer.awaitTermination(10, TimeUnit.SECONDS);
  }
}
