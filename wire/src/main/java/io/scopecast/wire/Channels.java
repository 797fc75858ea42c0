package io.scopecast.wire;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toUnmodifiableList;

import io.grpc.ChannelCredentials;
import io.grpc.ClientInterceptor;
import io.grpc.ConnectivityState;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.TlsChannelCredentials;
import io.scopecast.auth.Credentials;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.security.Security;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens gRPC channels with the settings that the servers expect. */
public final class Channels {
  public static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  public static final String BEARER = "Bearer ";

  /** The servers refuse pings that come more often than every five seconds. */
  private static final int KEEPALIVE_SECONDS = 10;

  private static final int KEEPALIVE_TIMEOUT_SECONDS = 5;

  /** Holds a zone with the most vertices allowed. */
  public static final int MAX_MESSAGE_BYTES = 32 << 20;

  /**
   * With a fixed flow-control window, gRPC does not answer each message with a ping to measure the
   * link. This one carries 20 MB a second at a round trip of 200 ms.
   */
  public static final int WINDOW_BYTES = 4 << 20;

  private Channels() {}

  /**
   * A channel to {@code host:port}. Its callbacks run on network threads.
   *
   * @throws IllegalArgumentException if that is not an address
   */
  public static ManagedChannel open(String address, Credentials credentials) {
    return opener(credentials).apply(address);
  }

  /** Opens channels as {@link #open} does, and has them share their supplied tokens. */
  public static Function<String, ManagedChannel> opener(Credentials credentials) {
    ClientInterceptor tokens = tokensOf(credentials);
    return address ->
        builder(address, credentials, tokens)
            .keepAliveTime(KEEPALIVE_SECONDS, TimeUnit.SECONDS)
            .keepAliveTimeout(KEEPALIVE_TIMEOUT_SECONDS, TimeUnit.SECONDS)
            .build();
  }

  /**
   * As {@link #opener}, but without keepalive pings, for a caller that notices silence by itself.
   */
  public static Function<String, ManagedChannel> quietOpener(Credentials credentials) {
    ClientInterceptor tokens = tokensOf(credentials);
    return address -> builder(address, credentials, tokens).build();
  }

  private static ManagedChannelBuilder<?> builder(
      String address, Credentials credentials, ClientInterceptor tokens) {
    check(address);
    return withFixedWindow(Grpc.newChannelBuilder("dns:///" + address, transport(credentials)))
        .intercept(tokens)
        .directExecutor()
        .disableRetry()
        .maxInboundMessageSize(MAX_MESSAGE_BYTES);
  }

  /**
   * Makes the next call try to connect at once, to the address that the name has now. Callers pace
   * their own attempts. The channel's pauses would add up to two minutes more, and it would keep a
   * replaced server's old address for 30 s.
   */
  public static void retryNow(ManagedChannel channel) {
    if (channel.getState(false) == ConnectivityState.TRANSIENT_FAILURE) {
      channel.enterIdle();
    }
  }

  /**
   * For a program's {@code main}. By default the JVM keeps a name's address for 30 s and its
   * absence for 10 s, and a server that is replaced comes back at another address sooner than that.
   */
  public static void lookNamesUpOften() {
    Security.setProperty(
        "networkaddress.cache.ttl", System.getProperty("sun.net.inetaddr.ttl", "1"));
    Security.setProperty("networkaddress.cache.negative.ttl", "1");
  }

  /** The addresses in a list that is separated by commas, each checked. */
  public static List<String> split(String addresses) {
    List<String> each =
        Stream.of(addresses.split(",", -1)).map(String::strip).collect(toUnmodifiableList());
    each.forEach(Channels::check);
    return each;
  }

  /** Throws {@code IllegalArgumentException} unless this is a {@code host:port}. */
  public static void check(String address) {
    if (!address.matches("(\\[[0-9a-fA-F:.]+]|[\\w.-]+):\\d{1,5}")
        || Integer.parseInt(address.substring(address.lastIndexOf(':') + 1)) > 65_535) {
      throw new IllegalArgumentException(
          "'" + address + "' is not an address such as localhost:9000");
    }
  }

  /** Each of gRPC's transports has this setting, but their common type does not. */
  private static ManagedChannelBuilder<?> withFixedWindow(ManagedChannelBuilder<?> builder) {
    try {
      // getMethod would load the types of all methods, and OkHttp's builder names an absent one.
      Class<?> type = builder.getClass();
      MethodHandles.publicLookup()
          .findVirtual(type, "flowControlWindow", MethodType.methodType(type, int.class))
          .invokeWithArguments(builder, WINDOW_BYTES);
    } catch (Throwable e) {
      Logger.getLogger(Channels.class.getName())
          .log(Level.WARNING, "gRPC may send pings to size its flow-control window", e);
    }
    return builder;
  }

  private static ChannelCredentials transport(Credentials credentials) {
    if (!credentials.tls()) {
      return InsecureChannelCredentials.create();
    }
    try {
      TlsChannelCredentials.Builder builder = TlsChannelCredentials.newBuilder();
      if (credentials.trusted() != null) {
        builder.trustManager(credentials.trusted().toFile());
      }
      if (credentials.certificate() != null) {
        builder.keyManager(
            credentials.certificate().toFile(), requireNonNull(credentials.key()).toFile());
      }
      return builder.build();
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read " + e.getMessage(), e);
    }
  }

  private static ClientInterceptor tokensOf(Credentials credentials) {
    return credentials.tokenSupplier() != null
        ? new SuppliedTokens(credentials.tokenSupplier())
        : io.grpc.stub.MetadataUtils.newAttachHeadersInterceptor(headersFor(credentials.token()));
  }

  static Metadata headersFor(@Nullable String token) {
    Metadata headers = new Metadata();
    if (token != null) {
      headers.put(AUTHORIZATION, BEARER + token);
    }
    return headers;
  }
}
