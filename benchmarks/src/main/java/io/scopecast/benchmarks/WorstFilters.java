package io.scopecast.benchmarks;

import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import io.scopecast.auth.Credentials;
import io.scopecast.core.space.Position;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.QueryResponse;
import io.scopecast.wire.Channels;
import io.scopecast.wire.ScopeCodec;
import java.util.Collections;

/**
 * A client that keeps its stream full of queries whose filters are all different, are as long as is
 * allowed, and match nothing. Each makes the server take a list apart 64 times for every feature,
 * which also fills its heap with garbage.
 */
final class WorstFilters implements StreamObserver<QueryResponse>, AutoCloseable {
  private static final int UNDER_WAY = 256;
  private static final int CRITERIA = 64;

  private final ManagedChannel channel;
  private final String layer;
  private final StreamObserver<io.scopecast.v1.QueryRequest> requests;
  private final long firstId;
  private long sent;

  WorstFilters(String address, String layer, int round) {
    this.channel = Channels.open(address, Credentials.NONE);
    this.layer = layer;
    this.firstId = (long) round << 32;
    this.requests = CellServiceGrpc.newStub(channel).queryStream(this);
    for (int i = 0; i < UNDER_WAY; i++) {
      send();
    }
  }

  synchronized long answered() {
    return sent - UNDER_WAY;
  }

  @Override
  public void onNext(QueryResponse response) {
    send();
  }

  @Override
  public void onError(Throwable failure) {
    if (!channel.isShutdown()) {
      Options.note("The stream of the worst filters broke: " + failure);
    }
  }

  @Override
  public void onCompleted() {
    onError(new IllegalStateException("it ended"));
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }

  private synchronized void send() {
    long id = firstId + ++sent;
    var request =
        io.scopecast.v1.QueryRequest.newBuilder()
            .setId(id)
            .setLayer(layer)
            .setPosition(ScopeCodec.encode(Position.ofLonLat(0, 0)));
    request
        .getNearestBuilder()
        .getSelectionBuilder()
        .setFilter(String.join(" or ", Collections.nCopies(CRITERIA, "tags contains " + id)));
    requests.onNext(request.build());
  }
}
