package io.scopecast.client;

import io.scopecast.core.Internal;
import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a search of all the data at {@code version} gives at {@code position}.
 *
 * @param features empty if there is nothing here
 * @param scope where else the answer is true at that version
 * @param age how long ago no later version was known to exist, at most
 * @param fromCache whether it was given without asking a server
 * @param missing for a range query made offline, the boxes whose features may be lacking
 * @param zoneDistances what {@link #distanceMeters} gives for the zones of a nearest query, by id
 */
public record Answer(
    List<Feature> features,
    Scope scope,
    Position position,
    Version version,
    Duration age,
    boolean fromCache,
    List<Box> missing,
    @Internal Map<String, Double> zoneDistances) {

  /** For the library alone. */
  @Internal
  public Answer {}

  /** An answer with no zones at a distance. */
  public Answer(
      List<Feature> features,
      Scope scope,
      Position position,
      Version version,
      Duration age,
      boolean fromCache,
      List<Box> missing) {
    this(features, scope, position, version, age, fromCache, missing, Map.of());
  }

  /** The first feature, such as the nearest one. */
  public Optional<Feature> first() {
    return features.stream().findFirst();
  }

  /**
   * How far one of the features is from the position. It is zero for a zone that holds it, and for
   * a cell value.
   */
  public double distanceMeters(Feature feature) {
    return feature.shape() instanceof Position point
        ? Space.EARTH.distance(position, point)
        : zoneDistances.getOrDefault(feature.id(), 0.0);
  }

  /**
   * The answer is true within this distance of the position, at its version. For a zone query, no
   * border is closer than this. The true distance may be greater.
   */
  public double safeRadiusMeters() {
    return SafeCircles.radiusAround(Space.EARTH, scope, position);
  }

  public long revision() {
    return version.revision();
  }

  public boolean isComplete() {
    return missing.isEmpty();
  }
}
