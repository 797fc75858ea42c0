package io.scopecast.serving;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** The {@code scopecast.shutdown.*} settings. */
@ConfigMapping(prefix = "scopecast.shutdown")
public interface ShutdownConfig {
  /** After SIGTERM, how long the service goes on serving while it says that it is not ready. */
  @WithDefault("0s")
  Duration delay();
}
