package io.scopecast.engine.log;

import io.scopecast.core.Version;
import java.util.List;
import java.util.stream.Stream;

/**
 * An epoch, and the earlier epochs whose histories it continues.
 *
 * <p>A store begins a new epoch each time it is restarted, since it cannot tell a restart from a
 * restored backup. After a restart, everything that a client has seen is part of an ancestor, so
 * the client keeps its cache. After a restore, a client that is past the backup is not.
 *
 * @param ancestors the last version of each earlier epoch, newest first
 */
public record Lineage(long epoch, List<Version> ancestors) {
  private static final int MAX_ANCESTORS = 32;

  public Lineage {
    ancestors = List.copyOf(ancestors);
  }

  /** The lineage of a new epoch that takes over from this one at {@code revision}. */
  public Lineage succeededBy(long newEpoch, long revision) {
    return new Lineage(
        newEpoch,
        Stream.concat(Stream.of(new Version(epoch, revision)), ancestors.stream())
            .limit(MAX_ANCESTORS)
            .toList());
  }

  /** Whether the version's revision means the same in this epoch. */
  public boolean includes(Version version) {
    return version.epoch() == epoch
        || ancestors.stream()
            .anyMatch(
                end -> end.epoch() == version.epoch() && version.revision() <= end.revision());
  }
}
