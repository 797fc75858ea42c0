package io.scopecast.client.internal.cache;

import io.scopecast.client.internal.Setup;
import io.scopecast.core.space.Space;

/**
 * The lookup of a query that a vicinity in the cache can answer. It is that of the vicinity, but
 * for its last step.
 */
public final class DerivedLookup extends ScopedLookup {
  private final Space space;
  private final Derivation derivation;

  public DerivedLookup(Setup setup, ScopeCache cache, Derivation derivation, boolean isAccess) {
    super(setup, cache, derivation.vicinity(), isAccess);
    this.space = setup.space();
    this.derivation = derivation;
  }

  @Override
  public Found take(long now) {
    return derivation.from(space, super.take(now));
  }
}
