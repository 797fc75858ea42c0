package io.scopecast.serving;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;

/** The {@code scopecast.jwt.*} settings, for tokens that an identity provider signs. */
@ConfigMapping(prefix = "scopecast.jwt")
public interface JwtConfig {
  /** The provider's public keys: the URL of a JWK set, or a file with one or with PEM keys. */
  Optional<String> keys();

  Optional<String> issuer();

  Optional<String> audience();

  /** The claim that lists a token's rights. */
  @WithDefault("scope")
  String claim();

  /** A token that expires later than this from now is refused. */
  @WithDefault("24h")
  Duration maxLifetime();
}
