package io.scopecast.client.internal.cache;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.Answer;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What a query comes to at a position, at the watermark. See {@link Answer}.
 *
 * @param source an entry that it came from
 */
public record Found(
    List<Feature> features,
    Scope scope,
    Position position,
    List<Box> missing,
    CacheEntry source,
    Map<String, Double> zoneDistances) {
  public Answer answer(Watermark watermark, boolean fromCache, long now) {
    return new Answer(
        features,
        scope,
        position,
        requireNonNull(watermark.version()),
        Duration.ofNanos(watermark.ageNanos(now)),
        fromCache,
        missing,
        zoneDistances);
  }
}
