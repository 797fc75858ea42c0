package io.scopecast.engine.data;

import io.scopecast.core.Version;
import io.scopecast.engine.log.ChangeLog;

/**
 * What readers of a replica see: one consistent revision.
 *
 * @param vouchedAtNanos a time at which the store held no later revision
 */
record Snapshot(Catalog catalog, ChangeLog log, long vouchedAtNanos) {
  boolean hasReached(Version version) {
    return version.epoch() == log.lineage().epoch() && version.revision() <= log.head();
  }

  Snapshot vouchedAt(long nanos) {
    return new Snapshot(catalog, log, Math.max(vouchedAtNanos, nanos));
  }
}
