package io.scopecast.core.data;

import io.scopecast.core.log.ChangeLog;
import io.scopecast.core.log.Version;
import java.util.List;

/** Durable storage. A method that cannot reach it throws an unchecked exception. */
public interface Store {
  /** Everything that a store holds. */
  record Contents(ChangeLog log, List<LayerContents> layers) {}

  /** Begins a new epoch, and reads everything. */
  Contents open();

  /**
   * Makes a commit durable, provided that the store is still at version {@code base}.
   *
   * @param floor the log may forget changes up to and including this revision
   */
  void commit(Version base, Commit commit, long floor);

  /** The latest committed version. It does not wait for a commit that is under way. */
  Version head();
}
