package io.scopecast.client.internal;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.Failures;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;

/** Hands results over to the application's threads. */
public final class Futures {
  private Futures() {}

  /** Waits for a result. A failure is thrown anew, so that its stack trace shows the caller. */
  public static <T> T await(CompletableFuture<T> result) {
    try {
      return result.get();
    } catch (ExecutionException e) {
      ScopecastException cause = Failures.of(requireNonNull(e.getCause()));
      throw new ScopecastException(cause.code(), cause.getMessage(), cause);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ScopecastException(ScopecastException.Code.CANCELLED, "interrupted", e);
    }
  }

  /** A future whose dependents run on {@code executor}, and so never under a client's lock. */
  public static <T> CompletableFuture<T> completedOn(
      Executor executor, CompletableFuture<T> source) {
    return source.isDone() ? source : source.whenCompleteAsync((value, failure) -> {}, executor);
  }
}
