package io.scopecast.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;

/** Signs tokens, and publishes its keys on loopback. */
final class IdentityProvider implements AutoCloseable {
  static final String ISSUER = "https://id.example.org";
  static final String AUDIENCE = "scopecast";

  private final HttpServer server;
  private final AtomicInteger readings = new AtomicInteger();
  private volatile RSAKey key = newKey("first");

  IdentityProvider() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/keys",
        exchange -> {
          try (exchange) {
            readings.incrementAndGet();
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(new JWKSet(key).toString().getBytes(UTF_8));
          }
        });
    server.start();
  }

  static RSAKey newKey(String id) {
    try {
      return new RSAKeyGenerator(2048).keyID(id).generate();
    } catch (JOSEException e) {
      throw new AssertionError(e);
    }
  }

  static JWTClaimsSet.Builder claims(String subject, String scope, Duration lifetime) {
    return new JWTClaimsSet.Builder()
        .issuer(ISSUER)
        .audience(AUDIENCE)
        .subject(subject)
        .claim("scope", scope)
        .expirationTime(java.util.Date.from(Instant.now().plus(lifetime)));
  }

  static String sign(JWTClaimsSet.Builder claims, RSAKey key) {
    try {
      SignedJWT token =
          new SignedJWT(
              new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(key.getKeyID()).build(),
              claims.build());
      token.sign(new RSASSASigner(key));
      return token.serialize();
    } catch (JOSEException e) {
      throw new AssertionError(e);
    }
  }

  static String signWithSecret(JWTClaimsSet.Builder claims) throws JOSEException {
    SignedJWT token = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), claims.build());
    token.sign(new MACSigner(new byte[32]));
    return token.serialize();
  }

  Map<String, String> settings() {
    return Map.of(
        "scopecast.jwt.keys",
        "http://127.0.0.1:" + server.getAddress().getPort() + "/keys",
        "scopecast.jwt.issuer",
        ISSUER,
        "scopecast.jwt.audience",
        AUDIENCE);
  }

  String sign(JWTClaimsSet.Builder claims) {
    return sign(claims, key);
  }

  /** A token for an hour, of a subject that no other has. */
  String token(String scope) {
    return sign(claims(UUID.randomUUID().toString(), scope, Duration.ofHours(1)));
  }

  void replaceKey() {
    key = newKey(UUID.randomUUID().toString());
  }

  int readings() {
    return readings.get();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
