package io.scopecast.client.cache;

import io.scopecast.core.Internal;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;

/** Decides how much of a polygon scope a cache keeps. Whatever it returns must lie within it. */
public interface ScopeEncoding {
  /**
   * What is known when an answer arrives.
   *
   * @param position where the query was asked, which is within the scope
   * @param answerBytes what the answer takes without its scope
   */
  @Internal
  record Arrival(
      Space space, PolygonScope scope, Position position, long answerBytes, CacheCosts costs) {}

  @Internal
  Scope encode(Arrival arrival);

  /** Whether answers with equal polygons keep one between them, and tell the server so. */
  @Internal
  default boolean shares() {
    return false;
  }
}
