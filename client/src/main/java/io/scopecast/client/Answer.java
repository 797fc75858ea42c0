package io.scopecast.client;

import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What a search of all the data at {@code version} gives at {@code position}.
 *
 * @param features empty if there is nothing here
 * @param scope where else the answer is true at that version
 * @param age how long ago no later version was known to exist, at most
 * @param fromCache whether it was given without asking a server
 * @param missing for a range query made offline, the boxes whose features may be lacking
 */
public record Answer(
    List<Feature> features,
    Scope scope,
    Position position,
    Version version,
    Duration age,
    boolean fromCache,
    List<Box> missing) {
  /** The first feature, such as the nearest one. */
  public Optional<Feature> first() {
    return features.stream().findFirst();
  }

  public long revision() {
    return version.revision();
  }

  public boolean isComplete() {
    return missing.isEmpty();
  }
}
