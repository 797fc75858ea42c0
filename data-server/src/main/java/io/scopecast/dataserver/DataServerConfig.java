package io.scopecast.dataserver;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;

/** The {@code scopecast.data.*} settings. */
@ConfigMapping(prefix = "scopecast.data")
public interface DataServerConfig {
  /** The folder of the SQLite database, unless there is a {@link #url}. */
  @WithDefault("scopecast-data")
  Path dir();

  /** A PostgreSQL database that any number of data servers share: {@code jdbc:postgresql://…}. */
  Optional<String> url();

  @WithDefault("scopecast")
  String user();

  Optional<String> password();

  /**
   * The schema of the store. By default one that has a store already, or else {@code scopecast}.
   */
  Optional<String> schema();

  /** How many commits the change log keeps. */
  @WithDefault("10000")
  int retainedRevisions();

  /** The memory for the scopes that all layers remember; by default a quarter of the heap. */
  OptionalLong scopeBytes();
}
