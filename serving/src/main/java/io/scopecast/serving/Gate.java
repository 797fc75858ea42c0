package io.scopecast.serving;

import static java.util.Objects.requireNonNull;

import io.grpc.Context;
import io.grpc.ForwardingServerCall;
import io.grpc.ForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.v1.DataServiceGrpc;
import io.scopecast.v1.QueryBatchRequest;
import io.scopecast.wire.Channels;
import io.scopecast.wire.Statuses;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a gRPC call in only with a token for it, and within its allowance. It ends the call when the
 * token does.
 */
final class Gate implements ServerInterceptor {
  private static final String HEALTH = "grpc.health.v1.Health";

  private final Access access;
  private final Refusals refusals;

  Gate(Access access, Refusals refusals) {
    this.access = access;
    this.refusals = refusals;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The call takes the failure.
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    MethodDescriptor<Q, R> method = call.getMethodDescriptor();
    if (HEALTH.equals(method.getServiceName())) {
      return next.startCall(call, headers);
    }
    CompletableFuture<Caller> caller = access.identify(headers.get(Channels.AUTHORIZATION));
    if (caller.isDone()) {
      return admit(caller, call, headers, next);
    }
    WaitingCall<Q> waiting = new WaitingCall<>();
    Context context = Context.current();

    caller.whenComplete(
        (known, refusal) ->
            context.run(
                () -> {
                  try {
                    waiting.continueWith(admit(caller, call, headers, next));
                  } catch (RuntimeException e) {
                    call.close(Statuses.encode(e), new Metadata());
                  }
                }));
    return waiting;
  }

  private <Q, R> ServerCall.Listener<Q> admit(
      CompletableFuture<Caller> identified,
      ServerCall<Q, R> call,
      Metadata headers,
      ServerCallHandler<Q, R> next) {
    Caller caller;
    try {
      caller = Access.outcomeOf(identified);
      MethodRights.checkCall(call.getMethodDescriptor(), caller);
    } catch (ScopecastException refusal) {
      return refuse(call, Statuses.encode(refusal));
    }
    Allowance allowance =
        caller.allowanceOr(requireNonNull(call.getAttributes().get(Allowance.KEY)));
    Status refusal = allowance.open();
    if (refusal != null) {
      return refuse(call, refusal);
    }
    ClosableCall<Q, R> closable = new ClosableCall<>(call);
    ServerCall.Listener<Q> handler = as(caller, () -> next.startCall(closable, headers));
    return new Guarded<>(closable, handler, caller, allowance);
  }

  private <Q> ServerCall.Listener<Q> refuse(ServerCall<Q, ?> call, Status refusal) {
    refusals.count(refusal);
    call.close(refusal, new Metadata());
    return new ServerCall.Listener<>() {};
  }

  /**
   * A handler is invoked at the call's start or after its one message. An open stream keeps no
   * context.
   */
  private static <T> T as(Caller caller, Supplier<T> invocation) {
    Context context = Context.current().withValue(Caller.CURRENT, caller);
    Context previous = context.attach();
    try {
      return invocation.get();
    } finally {
      context.detach(previous);
    }
  }

  private static int requestsIn(Object message) {
    return message instanceof QueryBatchRequest batch ? Math.max(1, batch.getQueriesCount()) : 1;
  }

  /** A call that the gate can end while its handler is still at work on it. */
  private static final class ClosableCall<Q, R>
      extends ForwardingServerCall.SimpleForwardingServerCall<Q, R> {
    private boolean closed;

    ClosableCall(ServerCall<Q, R> call) {
      super(call);
    }

    @Override
    public synchronized void sendHeaders(Metadata headers) {
      if (!closed) {
        super.sendHeaders(headers);
      }
    }

    @Override
    public synchronized void sendMessage(R message) {
      if (!closed) {
        super.sendMessage(message);
      }
    }

    @Override
    public synchronized void close(Status status, Metadata trailers) {
      if (!closed) {
        closed = true;
        super.close(status, trailers);
      }
    }
  }

  private final class Guarded<Q>
      extends ForwardingServerCallListener.SimpleForwardingServerCallListener<Q> {
    private final ServerCall<Q, ?> call;
    private final Caller caller;
    private final Allowance allowance;
    private final boolean metered;
    private final Cancellable expiry;
    private boolean hasMessage;
    private volatile boolean refused;

    Guarded(
        ServerCall<Q, ?> call, ServerCall.Listener<Q> handler, Caller caller, Allowance allowance) {
      super(handler);
      this.call = call;
      this.caller = caller;
      this.allowance = allowance;
      MethodDescriptor<Q, ?> method = call.getMethodDescriptor();
      // One cell service carries the queries of all its clients, so it has no rate to keep to.
      this.metered =
          caller.expires() || !DataServiceGrpc.SERVICE_NAME.equals(method.getServiceName());
      this.expiry =
          method.getType() == MethodDescriptor.MethodType.UNARY
              ? Cancellable.NOTHING
              : access.atExpiry(caller, reason -> end(Statuses.encode(reason)));
    }

    @Override
    public void onMessage(Q message) {
      Status refusal = refused ? null : refusalOf(message);
      if (refusal != null) {
        refusals.count(refusal);
        end(refusal);
      } else if (!refused) {
        super.onMessage(message);
      }
    }

    private @Nullable Status refusalOf(Q message) {
      if (!hasMessage) {
        hasMessage = true;
        try {
          MethodRights.checkFirstMessage(call.getMethodDescriptor(), caller, message);
        } catch (ScopecastException denied) {
          return Statuses.encode(denied);
        }
      }
      return metered ? allowance.receive(requestsIn(message)) : null;
    }

    private void end(Status reason) {
      refused = true;
      call.close(reason, new Metadata());
    }

    /** An import that was cut short must not be taken for finished. */
    @Override
    public void onHalfClose() {
      if (call.getMethodDescriptor().getType().serverSendsOneMessage()) {
        // The upload is complete, and its caller must learn whether it has landed.
        expiry.cancel();
      }
      if (!refused) {
        Context.current().withValue(Caller.CURRENT, caller).run(super::onHalfClose);
      }
    }

    @Override
    public void onCancel() {
      expiry.cancel();
      allowance.close();
      super.onCancel();
    }

    @Override
    public void onComplete() {
      expiry.cancel();
      allowance.close();
      if (refused) {
        super.onCancel();
      } else {
        super.onComplete();
      }
    }
  }
}
