package io.scopecast.serving;

import static java.util.Objects.requireNonNull;

import io.grpc.ForwardingServerCall;
import io.grpc.ForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.scopecast.v1.AdminServiceGrpc;
import io.scopecast.v1.DataServiceGrpc;
import io.scopecast.v1.QueryBatchRequest;
import io.scopecast.wire.Channels;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lets a gRPC call in only with a token for it, and within its connection's allowance. */
final class Gate implements ServerInterceptor {
  private static final String HEALTH = "grpc.health.v1.Health";

  /** Every method of the admin service but these writes, including any that is added later. */
  private static final Set<String> ADMIN_READS =
      Set.of(
          AdminServiceGrpc.getListLayersMethod().getFullMethodName(),
          AdminServiceGrpc.getExportLayerMethod().getFullMethodName());

  private final Access access;
  private final Refusals refusals;

  Gate(Access access, Refusals refusals) {
    this.access = access;
    this.refusals = refusals;
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    MethodDescriptor<Q, R> method = call.getMethodDescriptor();
    Allowance allowance = requireNonNull(call.getAttributes().get(Allowance.KEY));
    Status refusal = refusal(method, headers.get(Channels.AUTHORIZATION));
    refusal = refusal != null ? refusal : allowance.open();
    if (refusal != null) {
      refusals.count(refusal);
      call.close(refusal, new Metadata());
      return new ServerCall.Listener<>() {};
    }
    // One cell service carries the queries of all its clients, so it has no rate to keep to.
    boolean metered = !DataServiceGrpc.SERVICE_NAME.equals(method.getServiceName());
    ClosableCall<Q, R> closable = new ClosableCall<>(call);
    return new Metered<>(closable, next.startCall(closable, headers), allowance, metered);
  }

  private @Nullable Status refusal(MethodDescriptor<?, ?> method, @Nullable String authorization) {
    boolean writes =
        AdminServiceGrpc.SERVICE_NAME.equals(method.getServiceName())
            && !ADMIN_READS.contains(method.getFullMethodName());
    return HEALTH.equals(method.getServiceName()) ? null : access.refusal(authorization, writes);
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

  private final class Metered<Q>
      extends ForwardingServerCallListener.SimpleForwardingServerCallListener<Q> {
    private final ServerCall<Q, ?> call;
    private final Allowance allowance;
    private final boolean metered;
    private boolean refused;

    Metered(
        ServerCall<Q, ?> call,
        ServerCall.Listener<Q> handler,
        Allowance allowance,
        boolean metered) {
      super(handler);
      this.call = call;
      this.allowance = allowance;
      this.metered = metered;
    }

    @Override
    public void onMessage(Q message) {
      Status refusal = metered && !refused ? allowance.receive(requestsIn(message)) : null;
      if (refusal != null) {
        refused = true;
        refusals.count(refusal);
        call.close(refusal, new Metadata());
      } else if (!refused) {
        super.onMessage(message);
      }
    }

    /** An import that was cut short must not be taken for finished. */
    @Override
    public void onHalfClose() {
      if (!refused) {
        super.onHalfClose();
      }
    }

    @Override
    public void onCancel() {
      allowance.close();
      super.onCancel();
    }

    @Override
    public void onComplete() {
      allowance.close();
      if (refused) {
        super.onCancel();
      } else {
        super.onComplete();
      }
    }
  }
}
