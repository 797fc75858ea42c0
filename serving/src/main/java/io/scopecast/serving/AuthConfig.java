package io.scopecast.serving;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.List;
import java.util.Optional;

/** The {@code scopecast.auth.*} settings. */
@ConfigMapping(prefix = "scopecast.auth")
public interface AuthConfig {
  /** Tokens that may query, subscribe, list, export and read metrics. */
  Optional<List<String>> readTokens();

  /** Tokens that may also write. */
  Optional<List<String>> writeTokens();

  /** The origins, such as {@code https://app.example.org}, whose pages may read; or {@code *}. */
  Optional<List<String>> allowedOrigins();

  /** Allows listening beyond loopback without any token. */
  @WithDefault("false")
  boolean allowOpen();
}
