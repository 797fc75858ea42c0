package io.scopecast.client.internal.cache;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.Ranking;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.Place;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The caching rules of the points in a fixed place, which only a change in that place can alter.
 */
final class InsideRules implements CachingRules {
  private final Query.Inside query;
  private @Nullable Place place;

  InsideRules(Query.Inside query) {
    this.query = query;
  }

  @Override
  public List<Feature> arranged(Space space, ScopedAnswer answer, Position position) {
    return Ranking.of(space, answer, position).features();
  }

  /** The box around a route holds far more than the route does. */
  @Override
  public boolean mayBeAlteredBy(Space space, ScopedAnswer answer, Box changed) {
    if (!answer.reach().intersects(changed)) {
      return false;
    }
    if (place == null) {
      place = Place.of(space, query.place(), query.radiusMeters());
    }
    return place.mayMeet(changed);
  }
}
