package io.scopecast.sources;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.FeatureRules;
import io.scopecast.formats.reading.ReadOptions;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about following. Null leaves the choice to the source.
 *
 * @param every how often to poll
 * @param select the only properties to keep
 * @param read which columns to use, and how to read a file
 */
public record FollowOptions(
    String layer,
    @Nullable LayerKind kind,
    @Nullable Duration every,
    @Nullable List<String> select,
    ReadOptions read) {
  private static final Duration SHORTEST_PERIOD = Duration.ofMillis(100);

  public FollowOptions {
    FeatureRules.checkLayerName(layer);
    if (kind == LayerKind.VALUES || kind == LayerKind.SCOPES) {
      throw new IllegalArgumentException("only a layer of points or of zones can be followed");
    }
    if (every != null && every.compareTo(SHORTEST_PERIOD) < 0) {
      throw new IllegalArgumentException("--every must be 100ms or more");
    }
    if (read.asPoints() && kind == LayerKind.ZONES) {
      throw new IllegalArgumentException("--as-points makes a layer of points, and not of zones");
    }
  }
}
