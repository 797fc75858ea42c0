package io.scopecast.core.internal.follow;

import io.scopecast.core.internal.FeatureRules;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A follower's request to be, or to stay, the only writer of a layer.
 *
 * @param lease zero gives the layer up
 * @param age how long ago the layer was last known to equal its source; or null
 * @param forget whether the layer is to count as followed no longer
 */
public record Claim(
    String layer,
    String source,
    Checkpoint checkpoint,
    Duration lease,
    @Nullable Duration age,
    boolean forget) {
  public static final int MAX_SOURCE_CHARS = 512;

  public Claim {
    FeatureRules.checkLayerName(layer);
    if (source.isEmpty() || source.length() > MAX_SOURCE_CHARS || source.contains("\0")) {
      throw new IllegalArgumentException(
          "a source is 1 to " + MAX_SOURCE_CHARS + " characters, none of them NUL");
    }
    if (lease.isNegative()
        || lease.compareTo(Duration.ofHours(1)) > 0
        || (age != null && age.isNegative())) {
      throw new IllegalArgumentException(
          "a lease is at most an hour, and neither it nor an age is negative");
    }
  }
}
