package io.scopecast.client.internal.link;

import static java.util.Objects.requireNonNull;

import io.grpc.CallOptions;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.scopecast.client.ClientListener;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.wire.Channels;
import io.scopecast.wire.RemoteCell;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** One client's gRPC connections to cell services. It keeps the few that it used last. */
public final class GrpcDirectory implements CellDirectory {
  private static final int MAX_CONNECTIONS = 4;

  private record Connection(ManagedChannel channel, RemoteCell cell) {}

  private final List<String> seeds;
  private final Function<String, ManagedChannel> opener;
  private final Consumer<ManagedChannel> releaser;
  private final CallOptions options;
  private final Set<String> doubted = new HashSet<>();
  private final Map<String, Connection> connections = new LinkedHashMap<>(MAX_CONNECTIONS, 1, true);

  public GrpcDirectory(
      String addresses,
      Function<String, ManagedChannel> opener,
      Consumer<ManagedChannel> releaser,
      ClientListener listener) {
    this.seeds = Channels.split(addresses);
    this.opener = opener;
    this.releaser = releaser;
    this.options = CallOptions.DEFAULT.withStreamTracerFactory(new TrafficCounter(listener));
  }

  @Override
  public List<String> seeds() {
    return seeds;
  }

  @Override
  public synchronized CellApi at(String address) {
    Connection connection = connections.get(address);
    if (connection == null) {
      if (connections.size() == MAX_CONNECTIONS) {
        release(connections.keySet().iterator().next());
      }
      ManagedChannel channel = opener.apply(address);
      connection = new Connection(channel, new RemoteCell(channel, options));
      connections.put(address, connection);
    }
    return connection.cell();
  }

  /**
   * A connection that is still being made gets one more chance, since a new one would be no
   * quicker. After that its handshake is taken for lost.
   */
  @Override
  public synchronized void abandon(String address) {
    Connection connection = connections.get(address);
    if (connection != null
        && (connection.channel().getState(false) == ConnectivityState.READY
            || !doubted.add(address))) {
      release(address);
    }
  }

  public synchronized void close() {
    List.copyOf(connections.keySet()).forEach(this::release);
  }

  private void release(String address) {
    doubted.remove(address);
    Connection connection = requireNonNull(connections.remove(address));
    connection.cell().close();
    releaser.accept(connection.channel());
  }
}
