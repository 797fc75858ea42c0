package io.scopecast.serving;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jwt.SignedJWT;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.cert.CertificateFactory;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.X509EncodedKeySpec;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads an identity provider's public keys. */
final class PublicKeys {
  private static final int TIMEOUT_MILLIS = 5_000;
  private static final int MAX_BYTES = 1 << 20;
  private static final int MIN_RSA_BITS = 2_048;
  private static final Pattern PEM =
      Pattern.compile("-----BEGIN (PUBLIC KEY|CERTIFICATE)-----([^-]+)-----END");

  /** {@code id} is null for a key that tokens need not name. */
  record Key(@Nullable String id, PublicKey key) {
    boolean hasSigned(SignedJWT token) {
      try {
        JWSVerifier verifier =
            key instanceof RSAPublicKey rsa
                ? new RSASSAVerifier(rsa)
                : new ECDSAVerifier((ECPublicKey) key);
        return verifier.supportedJWSAlgorithms().contains(token.getHeader().getAlgorithm())
            && token.verify(verifier);
      } catch (JOSEException unsupported) {
        return false;
      }
    }
  }

  private PublicKeys() {}

  static boolean isUrl(String location) {
    return location.matches("(?i)https?://.*");
  }

  /** The RSA and elliptic-curve keys at a URL or in a file, of which there is at least one. */
  static List<Key> read(String location) throws IOException {
    try {
      List<Key> keys =
          isUrl(location)
              ? of(
                  JWKSet.load(
                      URI.create(location).toURL(), TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_BYTES))
              : parse(Files.readString(Path.of(location), ISO_8859_1));
      if (keys.isEmpty()) {
        throw new IOException(
            "it holds no public key for signatures: RSA of "
                + MIN_RSA_BITS
                + " bits or more, or EC. In PEM, one starts with BEGIN PUBLIC KEY or BEGIN"
                + " CERTIFICATE");
      }
      return keys;
    } catch (ParseException
        | GeneralSecurityException
        | JOSEException
        | IllegalArgumentException e) {
      throw new IOException("it is no JWK set or PEM key: " + e.getMessage(), e);
    }
  }

  private static List<Key> parse(String text)
      throws ParseException, GeneralSecurityException, JOSEException {
    if (text.contains("{") && !text.contains("-----BEGIN")) {
      return of(JWKSet.parse(text.substring(text.indexOf('{'))));
    }
    List<Key> keys = new ArrayList<>();
    for (Matcher block = PEM.matcher(text); block.find(); ) {
      byte[] der = Base64.getMimeDecoder().decode(block.group(2));
      add(
          keys,
          null,
          block.group(1).equals("CERTIFICATE")
              ? CertificateFactory.getInstance("X.509")
                  .generateCertificate(new ByteArrayInputStream(der))
                  .getPublicKey()
              : decode(new X509EncodedKeySpec(der)));
    }
    return keys;
  }

  private static PublicKey decode(X509EncodedKeySpec encoded) throws GeneralSecurityException {
    try {
      return KeyFactory.getInstance("RSA").generatePublic(encoded);
    } catch (InvalidKeySpecException notRsa) {
      return KeyFactory.getInstance("EC").generatePublic(encoded);
    }
  }

  private static List<Key> of(JWKSet set) throws JOSEException {
    List<Key> keys = new ArrayList<>();
    for (JWK key : set.getKeys()) {
      if (!KeyUse.ENCRYPTION.equals(key.getKeyUse())
          && (key instanceof RSAKey || key instanceof ECKey)) {
        add(keys, key.getKeyID(), ((com.nimbusds.jose.jwk.AsymmetricJWK) key).toPublicKey());
      }
    }
    return keys;
  }

  private static void add(List<Key> keys, @Nullable String id, PublicKey key) {
    if (key instanceof ECPublicKey
        || (key instanceof RSAPublicKey rsa && rsa.getModulus().bitLength() >= MIN_RSA_BITS)) {
      keys.add(new Key(id, key));
    }
  }
}
