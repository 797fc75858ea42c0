package io.scopecast.client.internal.cache;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.NearestAnswers;
import io.scopecast.core.internal.answer.Ranking;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The caching rules of the closest features, which depend only on what is as close as they are. */
record NearestRules(Query.Nearest query) implements CachingRules {
  @Override
  public List<Feature> arranged(Space space, ScopedAnswer answer, Position position) {
    return answer.features().size() > 1
        ? Ranking.of(space, answer, position).features()
        : answer.features();
  }

  @Override
  public Map<String, Double> zoneDistances(Space space, ScopedAnswer answer, Position position) {
    return answer.borders().isEmpty() ? Map.of() : Ranking.of(space, answer, position).distances();
  }

  @Override
  public Derivation derivation() {
    return Derivation.of(query);
  }

  @Override
  public boolean mayBeAlteredBy(Space space, ScopedAnswer answer, Box changed) {
    return areAllThePoints(answer.features())
        ? NearestAnswers.mayBeAlteredBy(space, answer, changed)
        : answer.reach().intersects(changed);
  }

  /** Without a position, the first point is the best guess of where the client was. */
  @Override
  public @Nullable ScopedAnswer localPart(
      Space space, ScopedAnswer answer, @Nullable Position position) {
    return areAllThePoints(answer.features())
        ? LocalScope.around(
            space, answer, position != null ? position : answer.features().get(0).position())
        : null;
  }

  @Override
  public Box watchedReach(Space space, Found found) {
    Position here = found.position();
    if (areAllThePoints(found.features())) {
      return space.boxAround(here, NearestAnswers.radius(space, here, found.features()));
    }
    return found.features().size() < query.k() && Double.isFinite(query.maxDistanceMeters())
        ? space.boxAround(here, query.maxDistanceMeters())
        : CachingRules.super.watchedReach(space, found);
  }

  @Override
  public boolean prefetches() {
    return true;
  }

  /** Only then must a new feature displace one of them, within a Voronoi region. */
  private boolean areAllThePoints(List<Feature> features) {
    return features.size() == query.k() && features.get(0).shape() != null;
  }
}
