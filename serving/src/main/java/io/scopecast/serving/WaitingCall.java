package io.scopecast.serving;

import static java.util.Objects.requireNonNull;

import io.grpc.ServerCall;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Holds back the events of a gRPC call until it has been let in, or refused. */
final class WaitingCall<Q> extends ServerCall.Listener<Q> {
  /** No message arrives before the handler asks for one, so these are few. */
  private final List<Consumer<ServerCall.Listener<Q>>> held = new ArrayList<>();

  private volatile ServerCall.@Nullable Listener<Q> handler;

  synchronized void continueWith(ServerCall.Listener<Q> listener) {
    // A handler that asks for messages may add to the list.
    for (int i = 0; i < held.size(); i++) {
      held.get(i).accept(listener);
    }
    held.clear();
    handler = listener;
  }

  @Override
  public void onMessage(Q message) {
    pass(listener -> listener.onMessage(message));
  }

  @Override
  public void onHalfClose() {
    pass(ServerCall.Listener::onHalfClose);
  }

  @Override
  public void onCancel() {
    pass(ServerCall.Listener::onCancel);
  }

  @Override
  public void onComplete() {
    pass(ServerCall.Listener::onComplete);
  }

  @Override
  public void onReady() {
    pass(ServerCall.Listener::onReady);
  }

  private void pass(Consumer<ServerCall.Listener<Q>> event) {
    if (handler == null) {
      synchronized (this) {
        if (handler == null) {
          held.add(event);
          return;
        }
      }
    }
    event.accept(requireNonNull(handler));
  }
}
