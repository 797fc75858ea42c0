package io.scopecast.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.scopecast.core.Internal;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The bearer tokens that a server accepts. With none, everyone may do everything. */
@Internal
public final class Tokens {
  public static final String BEARER = "Bearer ";

  /** What a caller may do. Each role includes those before it. */
  public enum Role {
    NONE,
    READ,
    WRITE
  }

  private final List<byte[]> readers;
  private final List<byte[]> writers;

  public Tokens(List<String> read, List<String> write) {
    Stream.concat(read.stream(), write.stream()).forEach(Tokens::checkForm);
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
    if (authorization == null
        || !authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      return Role.NONE;
    }
    byte[] given = digest(authorization.substring(BEARER.length()));
    boolean reads = isAmong(readers, given);
    return isAmong(writers, given) ? Role.WRITE : reads ? Role.READ : Role.NONE;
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

  static void checkForm(String token) {
    if (!token.matches("[\\x21-\\x7e&&[^,]]{1,512}")) {
      throw new IllegalArgumentException(
          "a token is 1 to 512 printable ASCII characters, without spaces or commas");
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
