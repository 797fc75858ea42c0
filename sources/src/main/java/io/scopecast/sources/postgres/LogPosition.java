package io.scopecast.sources.postgres;

import com.google.common.primitives.Longs;
import org.jspecify.annotations.Nullable;

/**
 * A checkpoint: a place in the log, and a digest of all that must stay the same for the log to
 * continue from there.
 *
 * @param offset where the next transaction may start
 */
record LogPosition(String setting, long offset) {
  /** Null unless the checkpoint was made in this setting. */
  static @Nullable LogPosition parse(String checkpoint, String setting) {
    Long offset =
        checkpoint.startsWith(setting + "@")
            ? Longs.tryParse(checkpoint.substring(setting.length() + 1))
            : null;
    return offset == null ? null : new LogPosition(setting, offset);
  }

  LogPosition atLeast(long other) {
    return new LogPosition(setting, Math.max(offset, other));
  }

  @Override
  public String toString() {
    return setting + "@" + offset;
  }
}
