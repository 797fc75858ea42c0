package io.scopecast.auth;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How to prove oneself to a server, and to check it.
 *
 * @param token a bearer token
 * @param tls whether to use TLS
 * @param trusted a PEM file of the authorities to trust; null for the JVM's own
 * @param certificate a PEM file with one's own certificate chain, for mutual TLS
 * @param key a PEM file with its PKCS #8 key
 */
public record Credentials(
    @Nullable String token,
    boolean tls,
    @Nullable Path trusted,
    @Nullable Path certificate,
    @Nullable Path key) {
  /** Plain text, and no token. */
  public static final Credentials NONE = new Credentials(null, false, null, null, null);

  public Credentials {
    if (token != null) {
      checkForm(token);
    }
    if ((certificate == null) != (key == null)) {
      throw new IllegalArgumentException("a certificate and its key go together");
    }
  }

  public Credentials withToken(@Nullable String newToken) {
    return new Credentials(newToken, tls, trusted, certificate, key);
  }

  /** Turns TLS on, trusting the authorities in a PEM file, or with null the JVM's own. */
  public Credentials withTls(@Nullable Path authorities) {
    return new Credentials(token, true, authorities, certificate, key);
  }

  public Credentials withCertificate(@Nullable Path chain, @Nullable Path privateKey) {
    return new Credentials(token, tls, trusted, chain, privateKey);
  }

  /** Leaves the token out, so that it reaches no log. */
  @Override
  public String toString() {
    return "Credentials[" + (token == null ? "no token" : "a token") + (tls ? ", TLS]" : "]");
  }

  private static void checkForm(String token) {
    if (!token.matches("[\\x21-\\x7e&&[^,]]{1,512}")) {
      throw new IllegalArgumentException(
          "a token is 1 to 512 printable ASCII characters, without spaces or commas");
    }
  }
}
