package io.scopecast.client.internal.cache;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.answer.NearestAnswers;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The caching rules of the closest points, which depend only on what is as close as they are. */
record NearestRules(Query.Nearest query) implements CachingRules {
  @Override
  public List<Feature> arranged(Space space, List<Feature> features, Position position) {
    return features.size() > 1
        ? features.stream().sorted(Features.closestTo(space, position)).toList()
        : features;
  }

  @Override
  public boolean mayBeAlteredBy(Space space, ScopedAnswer answer, Box changed) {
    return NearestAnswers.mayBeAlteredBy(space, answer, changed);
  }

  /** Without a position, the first point is the best guess of where the client was. */
  @Override
  public @Nullable ScopedAnswer localPart(
      Space space, ScopedAnswer answer, @Nullable Position position) {
    return answer.features().isEmpty()
        ? null
        : LocalScope.around(
            space, answer, position != null ? position : answer.features().get(0).position());
  }

  @Override
  public Box watchedReach(Space space, Found found) {
    Position here = found.position();
    return found.features().size() == query.k()
        ? space.boxAround(here, NearestAnswers.radius(space, here, found.features()))
        : CachingRules.super.watchedReach(space, found);
  }

  @Override
  public boolean prefetches() {
    return true;
  }
}
