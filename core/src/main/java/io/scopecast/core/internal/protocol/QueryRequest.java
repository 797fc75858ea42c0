package io.scopecast.core.internal.protocol;

import io.scopecast.core.Version;
import io.scopecast.core.internal.report.Interest;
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
    Question question,
    Position position,
    @Nullable Version since,
    QueryRequest.Hints hints,
    QueryRequest.Terms terms) {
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

  /**
   * What the reply may leave out. Cell services act on them, and data servers are not sent them.
   *
   * @param interest the changes that the client wants to hear of; null for all
   * @param check what the client holds for this query; null if it wants the answer in any case
   * @param omitsScope whether the client will not keep the answer
   * @param radiusMeters if positive, a range leaves out the features that are farther away
   */
  public record Terms(
      @Nullable Interest interest, @Nullable Check check, boolean omitsScope, double radiusMeters) {
    public static final Terms NONE = new Terms(null, null, false, 0);
  }

  /**
   * Names an answer that the client holds, which need not be sent again if it is still true.
   *
   * @param digest as in {@link QueryReply#digest}; or zero
   * @param layerId its layer, if it is true at the request's version and within the interest; or
   *     zero
   */
  public record Check(long digest, int layerId) {}

  public QueryRequest(Question question, Position position, @Nullable Version since, Hints hints) {
    this(question, position, since, hints, Terms.NONE);
  }

  /** A request from a caller without a cache. */
  public QueryRequest(Question question, Position position) {
    this(question, position, null, Hints.NONE);
  }

  public QueryRequest with(Terms others) {
    return new QueryRequest(question, position, since, hints, others);
  }
}
