package io.scopecast.client.internal.link;

import io.grpc.ClientStreamTracer;
import io.grpc.Metadata;
import io.scopecast.client.ClientListener;

/** Tells a listener the size of every gRPC message. */
final class TrafficCounter extends ClientStreamTracer.Factory {
  private static final int PREFIX_BYTES = 5;

  private final ClientListener listener;

  TrafficCounter(ClientListener listener) {
    this.listener = listener;
  }

  @Override
  public ClientStreamTracer newClientStreamTracer(
      ClientStreamTracer.StreamInfo info, Metadata headers) {
    return new ClientStreamTracer() {
      @Override
      public void outboundMessageSent(int sequence, long wireBytes, long plainBytes) {
        listener.onBytesSent(PREFIX_BYTES + wireBytes);
      }

      @Override
      public void inboundMessageRead(int sequence, long wireBytes, long plainBytes) {
        listener.onBytesReceived(PREFIX_BYTES + wireBytes);
      }
    };
  }
}
