package io.scopecast.serving;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;

/** The {@code scopecast.limits.*} settings. */
@ConfigMapping(prefix = "scopecast.limits")
public interface LimitsConfig {
  /** Calls and streams that a connection may have open. */
  @WithDefault("1000")
  int streams();

  /** Messages a second that a connection may send, and as many at once. */
  @WithDefault("100000")
  int requestRate();

  /**
   * Calls and streams that the subject of signed tokens may have open, over all its connections.
   */
  @WithDefault("100")
  int subjectStreams();

  /** Messages a second that such a subject may send, and as many at once. */
  @WithDefault("1000")
  int subjectRequestRate();
}
