package io.scopecast.engine.data;

import io.scopecast.core.Version;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.log.Lineage;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Durable storage, which several replicas may share. A method that cannot reach it throws an
 * unchecked exception.
 *
 * <p>A store begins a new epoch whenever it may have been restored: when it has been restarted, or
 * finds itself behind a version that a replica holds.
 */
public interface Store {
  /** Everything that a store holds. */
  record Contents(ChangeLog log, List<LayerContents> layers) {}

  /**
   * What a replica has missed.
   *
   * @param commit all later commits as one, in which a layer that is new comes whole
   * @param keptLayerIds the replica's layers that are still there
   */
  record Missed(Lineage lineage, Commit commit, Set<Integer> keptLayerIds) {}

  /** The one right to write, until it is closed. */
  interface Turn extends AutoCloseable {
    /**
     * Makes a commit durable, provided that the store is still at version {@code base}.
     *
     * @param floor the log may forget changes up to and including this revision
     */
    void commit(Version base, Commit commit, long floor);

    /**
     * Throws a {@code ScopecastException} unless this writer may write the layer. The commit then
     * stores the checkpoint too.
     *
     * @param checkpoint null for anyone but a follower
     */
    void admit(String layer, @Nullable Checkpoint checkpoint);

    /**
     * In place of a commit, for an edit that changes nothing. A checkpoint is stored all the same.
     */
    default void pass() {}

    /**
     * One of the ids that a later revision has written or deleted, or of which that can no longer
     * be told; or null.
     */
    @Nullable String changedSince(long revision, int layerId, Set<String> ids);

    @Override
    void close();
  }

  /** Milliseconds since 1970. All replicas go by this one clock for expiry. */
  long nowMillis();

  /** Reads everything. */
  Contents open();

  /** The latest committed version. It does not wait for a commit that is under way. */
  Version head(Version held);

  /** Null if the log does not continue from that version, so that a replica must open it anew. */
  @Nullable Missed since(Version held);

  /**
   * Waits until no other replica is writing. Revisions therefore commit in their order.
   *
   * @param lengthy whether the edit may take many seconds to work out, and not be taken for stuck
   */
  Turn awaitTurn(Version held, boolean lengthy);
}
