package io.scopecast.serving;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;

/** The {@code scopecast.limits.*} settings. A client is one connection. */
@ConfigMapping(prefix = "scopecast.limits")
public interface LimitsConfig {
  /** Calls and streams that a client may have open. */
  @WithDefault("1000")
  int streams();

  /** Messages a second that a client may send, and as many at once. */
  @WithDefault("100000")
  int requestRate();
}
