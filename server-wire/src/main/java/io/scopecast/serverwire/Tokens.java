package io.scopecast.serverwire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.scopecast.auth.Credentials;
import io.scopecast.wire.Channels;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The static tokens that a server accepts. With none, everyone may do everything. */
public final class Tokens {

  /** What a caller may do. Each role includes those before it. */
  public enum Role {
    NONE,
    READ,
    WRITE
  }

  private final List<byte[]> readers;
  private final List<byte[]> writers;

  public Tokens(List<String> read, List<String> write) {
    // A token that no caller could send is refused.
    Stream.concat(read.stream(), write.stream()).forEach(Credentials.NONE::withToken);
    this.readers = read.stream().map(Tokens::digest).toList();
    this.writers = write.stream().map(Tokens::digest).toList();
  }

  /**
   * The role that an {@code Authorization} header gives. How long it takes tells nothing of a
   * token.
   */
  public Role roleOf(@Nullable String authorization) {
    if (isOpen()) {
      return Role.WRITE;
    }
    String token = bearerOf(authorization);
    if (token == null) {
      return Role.NONE;
    }
    byte[] given = digest(token);
    boolean reads = isAmong(readers, given);
    return isAmong(writers, given) ? Role.WRITE : reads ? Role.READ : Role.NONE;
  }

  /** The token in an {@code Authorization} header; or null. */
  public static @Nullable String bearerOf(@Nullable String authorization) {
    return authorization != null
            && authorization.regionMatches(true, 0, Channels.BEARER, 0, Channels.BEARER.length())
        ? authorization.substring(Channels.BEARER.length())
        : null;
  }

  /** Whether listening on this host would let other machines in without a token. */
  public boolean wouldExpose(String host) {
    try {
      return isOpen()
          && !Arrays.stream(InetAddress.getAllByName(host))
              .allMatch(InetAddress::isLoopbackAddress);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("there is no host '" + host + "' to listen on", e);
    }
  }

  public boolean isOpen() {
    return readers.isEmpty() && writers.isEmpty();
  }

  private static boolean isAmong(List<byte[]> digests, byte[] given) {
    int matches = 0;
    for (byte[] digest : digests) {
      matches += MessageDigest.isEqual(digest, given) ? 1 : 0;
    }
    return matches > 0;
  }

  /** Digests are all of one length, so comparing them does not give a token's away. */
  private static byte[] digest(String token) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
