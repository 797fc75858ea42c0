package io.scopecast.sources.postgres;

import org.jspecify.annotations.Nullable;

/**
 * What a user says about a table. Null leaves the choice to the table.
 *
 * @param slot the name of the replication slot and of the publication
 */
public record TableOptions(String table, @Nullable String geometryColumn, @Nullable String slot) {
  public TableOptions {
    if (slot != null && !slot.matches("scopecast_[a-z0-9_]{1,53}")) {
      throw new IllegalArgumentException(
          "--slot must start with scopecast_, since a follower drops and remakes it; then come up"
              + " to 53 lower-case letters, digits or '_'");
    }
  }
}
