package io.scopecast.sources.postgres;

import org.jspecify.annotations.Nullable;

/**
 * What a user says about a table. Null leaves the choice to the table.
 *
 * @param slot the name of the replication slot and of the publication
 */
public record TableOptions(String table, @Nullable String geometryColumn, @Nullable String slot) {
  public TableOptions {
    if (slot != null && !slot.matches("[a-z0-9_]{1,63}")) {
      throw new IllegalArgumentException("--slot is 1 to 63 lower-case letters, digits or '_'");
    }
  }
}
