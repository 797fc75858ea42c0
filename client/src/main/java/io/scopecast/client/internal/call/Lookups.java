package io.scopecast.client.internal.call;

import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.cache.CachingRules;
import io.scopecast.client.internal.cache.ClientPosition;
import io.scopecast.client.internal.cache.Derivation;
import io.scopecast.client.internal.cache.DerivedLookup;
import io.scopecast.client.internal.cache.Lookup;
import io.scopecast.client.internal.cache.ScopeCache;
import io.scopecast.client.internal.cache.ScopedLookup;
import io.scopecast.client.internal.range.RangeLookup;
import io.scopecast.client.internal.range.RangeMargins;
import io.scopecast.core.query.Query;

/**
 * Chooses how a query is answered: from a vicinity that was prefetched, a range from segments, or
 * from one scoped answer.
 */
final class Lookups {
  private final Setup setup;
  private final ScopeCache cache;

  private final RangeMargins margins;

  Lookups(Setup setup, ScopeCache cache, Motion motion) {
    this.setup = setup;
    this.cache = cache;

    this.margins = new RangeMargins(setup, motion);
  }

  Lookup start(Query query, Purpose purpose, ClientPosition where) {
    boolean isAccess = purpose != Purpose.LOOK_AHEAD;
    Derivation derivation = cache.hasVicinities() ? CachingRules.of(query).derivation() : null;
    if (derivation != null
        && cache.find(derivation.vicinity(), where) != null
        && cache.find(query, where) == null) {
      return new DerivedLookup(setup, cache, derivation, isAccess);
    }
    return query instanceof Query.Within within
        ? new RangeLookup(setup, cache, margins, within, where.position())
        : new ScopedLookup(setup, cache, query, isAccess);
  }
}
