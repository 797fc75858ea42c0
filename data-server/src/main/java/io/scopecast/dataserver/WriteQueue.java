package io.scopecast.dataserver;

import static java.util.Objects.requireNonNull;

import io.grpc.Context;
import io.grpc.stub.StreamObserver;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.data.Edit;
import io.scopecast.core.data.EditResult;
import io.scopecast.core.data.Replica;
import io.scopecast.v1.WriteResponse;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.QueryTimers;
import io.scopecast.wire.Statuses;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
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
        QueryTimers.latency("scopecast.data.write", "Time to check and commit a write")
            .register(registry);
  }

  /** Applies the edit that {@code decode} gives, and answers the caller. */
  CompletableFuture<?> submit(Supplier<Edit> decode, StreamObserver<WriteResponse> response) {
    Context call = Context.current();
    CompletableFuture<EditResult> result;
    try {
      result = CompletableFuture.supplyAsync(() -> apply(decode, call), writer);
    } catch (RejectedExecutionException e) {
      result =
          CompletableFuture.failedFuture(
              new ScopecastException(
                  ScopecastException.Code.RESOURCE_EXHAUSTED, MAX_WAITING + " writes are waiting"));
    }
    return result.whenComplete(
        (done, failure) -> {
          if (failure == null) {
            response.onNext(AdminCodec.encode(done));
            response.onCompleted();
          } else {
            Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
            response.onError(Statuses.encode(requireNonNull(cause)).asRuntimeException());
          }
        });
  }

  private EditResult apply(Supplier<Edit> decode, Context call) {
    if (call.isCancelled()) {
      throw new ScopecastException(
          ScopecastException.Code.CANCELLED, "the caller gave up while the write waited");
    }
    return commits.record(() -> replica.apply(decode.get()));
  }

  @PreDestroy
  void close() throws InterruptedException {
    writer.shutdown();
    writer.awaitTermination(10, TimeUnit.SECONDS);
  }
}
