package io.scopecast.core.internal.report;

import io.scopecast.core.space.Space;
import java.util.List;

/**
 * Takes a cache from any revision at or after {@link #from} to {@link #revision}. It may name more
 * than has changed, never less.
 */
public sealed interface Invalidation permits Invalidation.Reset, ChangeList, BitSequences {
  long from();

  long revision();

  /** An upper bound on the size of the changes on the wire. */
  int bytes();

  /** The changes that a cache at revision {@code since} has not yet seen. */
  ChangedPlaces since(Space space, long since);

  /** Tells the client that what changed is no longer known, so that it drops its cache. */
  record Reset(long revision) implements Invalidation {
    @Override
    public long from() {
      return revision;
    }

    @Override
    public int bytes() {
      return 0;
    }

    @Override
    public ChangedPlaces since(Space space, long since) {
      return layerId -> List.of(space.extent());
    }
  }
}
