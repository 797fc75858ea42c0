package io.scopecast.dataserver;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;

/** The {@code scopecast.data.*} settings. */
@ConfigMapping(prefix = "scopecast.data")
public interface DataServerConfig {
  /** The folder of the SQLite database. */
  @WithDefault("scopecast-data")
  Path dir();

  /** How many commits the change log keeps. */
  @WithDefault("10000")
  int retainedRevisions();
}
