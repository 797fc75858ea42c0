package io.scopecast.auth;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * How to prove oneself to a server, and to check it.
 *
 * @param token a bearer token
 * @param tls whether to use TLS
 * @param trusted a PEM file of the authorities to trust; null for the JVM's own
 * @param certificate a PEM file with one's own certificate chain, for mutual TLS
 * @param key a PEM file with its PKCS #8 key
 * @param tokenSupplier in place of {@code token}; see {@link #withTokenSupplier}
 */
public record Credentials(
    @Nullable String token,
    boolean tls,
    @Nullable Path trusted,
    @Nullable Path certificate,
    @Nullable Path key,
    @Nullable Callable<String> tokenSupplier) {
  /** Plain text, and no token. */
  public static final Credentials NONE = new Credentials(null, false, null, null, null);

  public Credentials {
    if (token != null) {
      checkForm(token);
    }
    if (token != null && tokenSupplier != null) {
      throw new IllegalArgumentException("give a token or a supplier of tokens, not both");
    }
    if ((certificate == null) != (key == null)) {
      throw new IllegalArgumentException("a certificate and its key go together");
    }
  }

  public Credentials(
      @Nullable String token,
      boolean tls,
      @Nullable Path trusted,
      @Nullable Path certificate,
      @Nullable Path key) {
    this(token, tls, trusted, certificate, key, null);
  }

  public Credentials withToken(@Nullable String newToken) {
    return new Credentials(newToken, tls, trusted, certificate, key);
  }

  /**
   * For tokens that expire. The supplier is called before the first request, and again whenever a
   * server refuses its token. It runs on a thread of its own, and may block. If it throws, the
   * client takes that for a network failure, and tries again. The client keeps its cache
   * throughout.
   */
  public Credentials withTokenSupplier(Callable<String> supplier) {
    return new Credentials(null, tls, trusted, certificate, key, supplier);
  }

  /** Turns TLS on, trusting the authorities in a PEM file, or with null the JVM's own. */
  public Credentials withTls(@Nullable Path authorities) {
    return new Credentials(token, true, authorities, certificate, key, tokenSupplier);
  }

  public Credentials withCertificate(@Nullable Path chain, @Nullable Path privateKey) {
    return new Credentials(token, tls, trusted, chain, privateKey, tokenSupplier);
  }

  /** Leaves the token out, so that it reaches no log. */
  @Override
  public String toString() {
    return "Credentials["
        + (token == null && tokenSupplier == null ? "no token" : "a token")
        + (tls ? ", TLS]" : "]");
  }

  /** Servers and proxies take headers of 8 kB. */
  private static void checkForm(String token) {
    if (!token.matches("[\\x21-\\x7e&&[^,]]{1,7000}")) {
      throw new IllegalArgumentException(
          "a token is 1 to 7,000 printable ASCII characters, without spaces or commas");
    }
  }
}
