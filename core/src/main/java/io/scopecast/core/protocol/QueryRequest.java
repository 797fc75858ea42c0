package io.scopecast.core.protocol;

import io.scopecast.core.Version;
import io.scopecast.core.query.Question;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A query at a position.
 *
 * @param since the version of the client's cache, or null if it keeps none. The reply is at this
 *     version or later, and tells what changed in between.
 */
public record QueryRequest(
    Question query, Position position, @Nullable Version since, QueryRequest.Hints hints) {
  /**
   * What may change when and in what form the answer comes, but never the answer.
   *
   * @param handoffs how often the client has handed off while it waited for this answer
   * @param heldScopes scopes around the position that the client has, and need not be sent again
   */
  public record Hints(
      LocationScheme locationScheme,
      Velocity velocity,
      int handoffs,
      List<PolygonScope> heldScopes) {
    public static final Hints NONE = new Hints(LocationScheme.AUTO, Velocity.NONE, 0, List.of());
  }

  /** A request from a caller without a cache. */
  public QueryRequest(Question query, Position position) {
    this(query, position, null, Hints.NONE);
  }
}
