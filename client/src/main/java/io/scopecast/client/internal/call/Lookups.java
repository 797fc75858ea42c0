package io.scopecast.client.internal.call;

import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.cache.Lookup;
import io.scopecast.client.internal.cache.ScopeCache;
import io.scopecast.client.internal.cache.ScopedLookup;
import io.scopecast.client.internal.range.RangeLookup;
import io.scopecast.client.internal.range.RangeMargins;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import org.jspecify.annotations.Nullable;

/** Chooses how a query is answered: a range from segments, and any other from one scoped answer. */
final class Lookups {
  private final Setup setup;
  private final ScopeCache cache;
  private final Motion motion;
  private final RangeMargins margins;

  Lookups(Setup setup, ScopeCache cache, Motion motion) {
    this.setup = setup;
    this.cache = cache;
    this.motion = motion;
    this.margins = new RangeMargins(setup, motion);
  }

  Lookup start(Query query, Purpose purpose, @Nullable Position at) {
    return query instanceof Query.Within within
        ? new RangeLookup(setup, cache, margins, within, at != null ? at : motion.position())
        : new ScopedLookup(setup, cache, query, purpose != Purpose.LOOK_AHEAD);
  }
}
