package io.scopecast.client.internal.cache;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.answer.Ranking;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Range;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How a client answers a query for itself, from a vicinity that it has prefetched: with the {@code
 * k} closest features that are within a limit, and within a range if there is one.
 */
public record Derivation(Query.Vicinity vicinity, int k, double limit, @Nullable Range range) {
  static Derivation of(Query.Nearest query) {
    return new Derivation(
        vicinity(query, null, query.k(), 0), query.k(), query.maxDistanceMeters(), null);
  }

  static Derivation of(Query.Zones query) {
    return new Derivation(vicinity(query, LayerKind.ZONES, 0, 0), Integer.MAX_VALUE, 0, null);
  }

  static Derivation of(Query.Within query) {
    double radius = query.range().geometry().farthest();
    return new Derivation(
        vicinity(query, LayerKind.POINTS, 0, radius), Integer.MAX_VALUE, radius, query.range());
  }

  private static Query.Vicinity vicinity(
      Query query, @Nullable LayerKind holding, int k, double radius) {
    return new Query.Vicinity(
        query.layer(), holding, k, radius, query.filter(), query.projection());
  }

  /** The answer at the position at which the vicinity was found. */
  Found from(Space space, Found around) {
    Position position = around.position();
    ScopedAnswer held = ((ScopedEntry) around.source()).answer;
    Ranking all = Ranking.of(space, held, position);
    Ranking answer =
        new Ranking(
            all.closest(k, limit).stream()
                .filter(inRange(space, position))
                .collect(toUnmodifiableList()));
    // Beyond its block, the vicinity may lack a rival.
    double radius =
        range != null
            ? 0
            : Math.min(
                all.safeRadius(k, limit) - 2 * SpaceGeometry.EDGE_TOLERANCE,
                SafeCircles.radiusAround(space, held.scope(), position));
    return new Found(
        answer.features(),
        radius > 0 ? new CircleScope(space, position, radius) : new Scope.Spot(position),
        position,
        List.of(),
        around.source(),
        held.borders().isEmpty() ? Map.of() : answer.distances());
  }

  private Predicate<Ranking.Ranked> inRange(Space space, Position center) {
    if (range == null) {
      return ranked -> true;
    }
    Box box = range.geometry().bind(space, center);
    return ranked -> box.contains(ranked.feature().position());
  }
}
