package io.scopecast.wire;

import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Opens gRPC channels with the settings that the servers expect. */
public final class Channels {
  /** The servers refuse pings that come more often than every five seconds. */
  private static final int KEEPALIVE_SECONDS = 10;

  private static final int KEEPALIVE_TIMEOUT_SECONDS = 5;

  /** Holds a zone with the most vertices allowed. */
  private static final int MAX_MESSAGE_BYTES = 32 << 20;

  private Channels() {}

  /**
   * A channel to {@code host:port}. Its callbacks run on network threads.
   *
   * @throws IllegalArgumentException if that is not an address
   */
  public static ManagedChannel open(String address, Credentials credentials) {
    check(address);
    return Grpc.newChannelBuilder("dns:///" + address, credentials.transport())
        .intercept(io.grpc.stub.MetadataUtils.newAttachHeadersInterceptor(credentials.headers()))
        .directExecutor()
        .disableRetry()
        .keepAliveTime(KEEPALIVE_SECONDS, TimeUnit.SECONDS)
        .keepAliveTimeout(KEEPALIVE_TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .maxInboundMessageSize(MAX_MESSAGE_BYTES)
        .build();
  }

  /** The addresses in a list that is separated by commas, each checked. */
  public static List<String> split(String addresses) {
    List<String> each = Stream.of(addresses.split(",", -1)).map(String::strip).toList();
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
}
