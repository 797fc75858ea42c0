package io.scopecast.engine.layer;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.internal.geometry.Surroundings;
import io.scopecast.core.space.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The features of a layer that pass a filter, as a vicinity is made of them. */
interface Neighbours {
  /** A feature takes about as many bytes as this many points of a border. */
  int POINTS_PER_FEATURE = 8;

  /** Features, and for zones the border of each. */
  record Gathered(List<Feature> features, List<Border> borders) {}

  /** The distances of the {@code k} closest, or of all if there are fewer, in ascending order. */
  List<Double> distances(Position position, int k);

  /** At least those in the surroundings; or null if they come to more points than allowed. */
  @Nullable Gathered gather(Surroundings wanted, int maxPoints);
}
