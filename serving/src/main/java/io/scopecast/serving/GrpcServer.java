package io.scopecast.serving;

import static java.util.Objects.requireNonNullElse;

import io.grpc.Attributes;
import io.grpc.BindableService;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServerTransportFilter;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.Epoll;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.nio.NioEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.grpc.netty.shaded.io.netty.util.ResourceLeakDetector;
import io.grpc.netty.shaded.io.netty.util.concurrent.DefaultThreadFactory;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.scopecast.wire.Channels;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Serves every gRPC service that is a bean, behind the {@link Gate}.
 *
 * <p>This is gRPC Java's own server. That of Quarkus's extension keeps all connections on one
 * thread, and hands each message to that thread twice.
 */
@Singleton
final class GrpcServer {
  /**
   * A ping wakes a phone's radio, so it serves only to clear away connections that are long dead.
   */
  private static final int KEEPALIVE_HOURS = 1;

  private static final int MIN_SECONDS_BETWEEN_PINGS = 5;
  private static final int FLUSH_MILLIS = 500;

  /** A logger forgets its filter unless something holds it. */
  private static final Logger TRANSPORT_LOG =
      Logger.getLogger(NettyServerBuilder.class.getPackageName() + ".NettyServerHandler");

  private final InetSocketAddress address;
  private final Server server;

  @SuppressWarnings("deprecation") // Many tools know only the older reflection service.
  GrpcServer(
      Instance<BindableService> services,
      Access access,
      GrpcHealth health,
      TlsConfig tls,
      LimitsConfig limits,
      Refusals refusals,
      @ConfigProperty(name = "scopecast.host") String host,
      @ConfigProperty(name = "scopecast.port") int port) {
    // Sampling buffers for leaks takes a thirtieth of the time of a query.
    ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
    // A client that leaves while it is being sent something is no fault of the server's.
    TRANSPORT_LOG.setFilter(
        entry ->
            entry.getThrown() == null
                || !"Stream closed before write could take place"
                    .equals(entry.getThrown().getMessage()));
    address = new InetSocketAddress(host, port);
    List<ServerServiceDefinition> definitions =
        services.stream().map(BindableService::bindService).toList();
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(address, credentials(tls))
            // Handlers do no I/O, so each runs on its connection's thread.
            .directExecutor()
            .addTransportFilter(allowances(limits))
            .maxInboundMessageSize(Channels.MAX_MESSAGE_BYTES)
            .flowControlWindow(Channels.WINDOW_BYTES)
            .keepAliveTime(KEEPALIVE_HOURS, TimeUnit.HOURS)
            .permitKeepAliveTime(MIN_SECONDS_BETWEEN_PINGS, TimeUnit.SECONDS)
            .maxConcurrentCallsPerConnection(limits.streams());
    Gate gate = new Gate(access, refusals);
    List<String> names =
        definitions.stream().map(each -> each.getServiceDescriptor().getName()).toList();
    Stream<ServerServiceDefinition> standard =
        Stream.of(
            health.serviceFor(names),
            ProtoReflectionServiceV1.newInstance().bindService(),
            ProtoReflectionService.newInstance().bindService());
    // The builder's own interceptors would be wrapped anew for each call, and kept while it lasts.
    Stream.concat(definitions.stream(), standard)
        .forEach(service -> builder.addService(ServerInterceptors.intercept(service, gate)));

    server = withOwnThreads(builder).build();
  }

  /** The port on which it listens, once it has started. */
  int port() {
    return server.getPort();
  }

  void start(@Observes StartupEvent event) {
    try {
      server.start();
    } catch (IOException e) {
      throw new IllegalStateException(
          "cannot listen on " + address + ": " + requireNonNullElse(e.getCause(), e).getMessage(),
          e);
    }
  }

  /** Before the services end their streams, so that no caller opens the next one here. */
  void stopAccepting(@Observes @Priority(1) ShutdownEvent event) {
    server.shutdown();
  }

  /**
   * Last, when the services have answered what they had queued. Streams never end by themselves.
   */
  void stop(@Observes @Priority(Integer.MAX_VALUE) ShutdownEvent event)
      throws InterruptedException {
    server.awaitTermination(FLUSH_MILLIS, TimeUnit.MILLISECONDS);
    server.shutdownNow();
  }

  /**
   * By default the server would share its threads with the connections to the data servers, and a
   * crowd of clients would then hold up the log.
   */
  private static NettyServerBuilder withOwnThreads(NettyServerBuilder builder) {
    IntFunction<EventLoopGroup> group =
        threads -> {
          ThreadFactory names = new DefaultThreadFactory("scopecast-grpc", true);
          return Epoll.isAvailable()
              ? new EpollEventLoopGroup(threads, names)
              : new NioEventLoopGroup(threads, names);
        };
    return builder
        .channelType(
            Epoll.isAvailable() ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
        .bossEventLoopGroup(group.apply(1))
        .workerEventLoopGroup(group.apply(Runtime.getRuntime().availableProcessors()));
  }

  private static ServerTransportFilter allowances(LimitsConfig limits) {
    return new ServerTransportFilter() {
      @Override
      public Attributes transportReady(Attributes attributes) {
        return attributes.toBuilder().set(Allowance.KEY, Allowance.ofConnection(limits)).build();
      }
    };
  }

  private static ServerCredentials credentials(TlsConfig tls) {
    if (tls.certificate().isPresent() != tls.key().isPresent()
        || (tls.clientCa().isPresent() && tls.key().isEmpty())) {
      throw new IllegalStateException(
          "TLS needs both scopecast.tls.certificate and scopecast.tls.key");
    }
    if (tls.certificate().isEmpty()) {
      return InsecureServerCredentials.create();
    }
    try {
      var builder =
          TlsServerCredentials.newBuilder()
              .keyManager(
                  tls.certificate().orElseThrow().toFile(), tls.key().orElseThrow().toFile());
      if (tls.clientCa().isPresent()) {
        builder
            .trustManager(tls.clientCa().orElseThrow().toFile())
            .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE);
      }
      return builder.build();
    } catch (IOException e) {
      throw new IllegalStateException("cannot read " + e.getMessage(), e);
    }
  }
}
