package io.scopecast.client.cache;

import io.scopecast.core.scope.Scope;

/** Whole polygons, each stored once however many answers have it. */
final class SharedPolygons implements ScopeEncoding {
  @Override
  public Scope encode(Arrival arrival) {
    return arrival.scope();
  }

  @Override
  public boolean shares() {
    return true;
  }
}
