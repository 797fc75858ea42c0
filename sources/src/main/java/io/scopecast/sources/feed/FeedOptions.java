package io.scopecast.sources.feed;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about a feed. Null leaves the choice to the feed.
 *
 * @param headers each as {@code Name: value}
 * @param language of a GBFS feed's names
 * @param allowEmpty whether a reply with no features empties the layer
 */
public record FeedOptions(
    List<String> headers,
    @Nullable Part part,
    @Nullable String language,
    boolean keepTimestamps,
    boolean allowEmpty) {
  /** What to take from a GBFS system. */
  public enum Part {
    STATIONS,
    VEHICLES,
    ZONES
  }
}
