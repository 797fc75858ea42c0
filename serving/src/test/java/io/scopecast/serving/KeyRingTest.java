package io.scopecast.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyRingTest {
  @TempDir Path folder;

  private static SignedJWT signedWith(RSAKey key) throws JOSEException {
    SignedJWT token =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("k").build(),
            new JWTClaimsSet.Builder().subject("a").build());
    token.sign(new RSASSASigner(key));
    return token;
  }

  private KeyRing ringOf(String text) throws IOException {
    return new KeyRing(Files.writeString(folder.resolve("keys"), text).toString());
  }

  private static String pem(PublicKey key) {
    return "-----BEGIN PUBLIC KEY-----\r\n"
        + Base64.getMimeEncoder().encodeToString(key.getEncoded())
        + "\r\n-----END PUBLIC KEY-----\r\n";
  }

  @Test
  void aFileHoldsPemKeysOrAJwkSetAsAnyEditorSavesThem() throws Exception {
    RSAKey key = new RSAKeyGenerator(2048).keyID("k").generate();
    SignedJWT stranger = signedWith(new RSAKeyGenerator(2048).generate());
    String other = pem(new ECKeyGenerator(Curve.P_256).generate().toPublicKey());
    for (String text : List.of(other + pem(key.toPublicKey()), "\ufeff" + new JWKSet(key))) {
      try (KeyRing ring = ringOf(text)) {
        assertThat(ring.signerOf(signedWith(key))).isNotNull();
        assertThat(ring.signerOf(stranger)).isNull();
      }
    }
  }

  @Test
  void anEllipticCurveKeySignsToo() throws Exception {
    ECKey key = new ECKeyGenerator(Curve.P_256).generate();
    SignedJWT token =
        new SignedJWT(
            new JWSHeader(JWSAlgorithm.ES256), new JWTClaimsSet.Builder().subject("a").build());
    token.sign(new ECDSASigner(key));
    try (KeyRing ring = ringOf(pem(key.toPublicKey()))) {
      assertThat(ring.signerOf(token)).isNotNull();
    }
  }

  @Test
  void keysThatCannotBeUsedOrTrustedStopTheStartWithTheReason() {
    assertThatThrownBy(() -> ringOf("a shared secret")).hasMessageContaining("holds no public key");
    assertThatThrownBy(() -> ringOf(pem(new RSAKeyGenerator(1024, true).generate().toPublicKey())))
        .hasMessageContaining("2048 bits");
    assertThatThrownBy(() -> ringOf("{")).hasMessageContaining("no JWK set");
    assertThatThrownBy(() -> new KeyRing(folder.resolve("absent").toString()))
        .hasMessageContaining("no such file");
  }
}
