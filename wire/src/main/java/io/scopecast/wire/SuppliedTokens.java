package io.scopecast.wire;

import static java.util.Objects.requireNonNull;

import io.grpc.CallCredentials;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall;
import io.grpc.ForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.scopecast.auth.Credentials;
import io.scopecast.core.ScopecastException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Puts the application's current token on each call, and asks for another when a server refuses it.
 * That call fails as one that is worth repeating, unless new tokens keep being refused too.
 */
public final class SuppliedTokens implements ClientInterceptor {
  /** A supplier may hand out its old token once more, if its clock is behind the server's. */
  public static final int MAX_REFUSALS = 3;

  /** A supplier that takes longer is taken to hang, and is called anew. */
  private static final long PATIENCE_NANOS = Duration.ofSeconds(30).toNanos();

  /** Marks the failure of a call whose token is being replaced. */
  static final class Renewal extends Exception {
    private static final long serialVersionUID = 1;

    Renewal(@Nullable String refusal) {
      super(refusal, null, false, false);
    }
  }

  private final Callable<String> supplier;
  private @Nullable CompletableFuture<String> current;
  private long askedAt;
  private int refusalsInARow;

  SuppliedTokens(Callable<String> supplier) {
    this.supplier = supplier;
  }

  /** Whether nothing is wrong with the server, and the next call will have a new token. */
  public static boolean isRenewing(ScopecastException failure) {
    return failure.getCause() instanceof Renewal;
  }

  @Override
  public <Q, R> ClientCall<Q, R> interceptCall(
      MethodDescriptor<Q, R> method, CallOptions options, io.grpc.Channel next) {
    CompletableFuture<String> token = token();
    return new ForwardingClientCall.SimpleForwardingClientCall<>(
        next.newCall(method, options.withCallCredentials(credentialsOf(token)))) {
      @Override
      public void start(ClientCall.Listener<R> listener, Metadata headers) {
        super.start(
            new ForwardingClientCallListener.SimpleForwardingClientCallListener<>(listener) {
              @Override
              public void onHeaders(Metadata received) {
                onAccepted();
                super.onHeaders(received);
              }

              @Override
              public void onClose(Status status, Metadata trailers) {
                super.onClose(outcomeOf(status, token), trailers);
              }
            },
            headers);
      }
    };
  }

  private synchronized CompletableFuture<String> token() {
    if (current == null
        || current.isCompletedExceptionally()
        || (!current.isDone() && System.nanoTime() - askedAt > PATIENCE_NANOS)) {
      CompletableFuture<String> next = new CompletableFuture<>();
      Thread fetch = new Thread(() -> supply(next), "scopecast-token");
      fetch.setDaemon(true);
      fetch.start();
      current = next;
      askedAt = System.nanoTime();
    }
    return current;
  }

  private void supply(CompletableFuture<String> token) {
    try {
      String supplied = requireNonNull(supplier.call(), "the supplier returned null");
      token.complete(Credentials.NONE.withToken(supplied).token());
    } catch (Exception | Error e) {
      token.completeExceptionally(e);
    }
  }

  private synchronized void onAccepted() {
    refusalsInARow = 0;
  }

  @SuppressWarnings("ReferenceEquality") // A token that is supplied again counts anew.
  private synchronized Status outcomeOf(Status status, CompletableFuture<String> token) {
    if (status.getCode() != Status.Code.UNAUTHENTICATED) {
      // Such an error comes without headers, and still shows that the token was good.
      boolean wasJudged =
          status.getCause() == null
              && status.getCode() != Status.Code.CANCELLED
              && status.getCode() != Status.Code.UNAVAILABLE;
      refusalsInARow = wasJudged ? 0 : refusalsInARow;
      return status;
    }
    if (token == current) {
      current = null;
      refusalsInARow++;
    }
    return refusalsInARow >= MAX_REFUSALS
        ? status
        : Status.UNAVAILABLE
            .withDescription(status.getDescription())
            .withCause(new Renewal(status.getDescription()));
  }

  private static CallCredentials credentialsOf(CompletableFuture<String> token) {
    return new CallCredentials() {
      @Override
      @SuppressWarnings("FutureReturnValueIgnored") // The call takes the failure.
      public void applyRequestMetadata(
          CallCredentials.RequestInfo call,
          Executor executor,
          CallCredentials.MetadataApplier applier) {
        token.whenComplete(
            (supplied, failure) -> {
              if (failure == null) {
                applier.apply(Channels.headersFor(supplied));
              } else {
                applier.fail(
                    Status.UNAVAILABLE.withDescription("no token could be had: " + failure));
              }
            });
      }
    };
  }
}
