package io.scopecast.core.internal.report;

import java.util.List;

/**
 * Says that a layer changed within {@code cover}. It names places and not features, because a new
 * site alters answers that never named it.
 *
 * @param revision the commit that made the change, or the last of several that were merged
 * @param features what happened to each feature; empty if that is not known
 */
public record Change(int layerId, long revision, Cover cover, List<FeatureChange> features) {
  public Change(int layerId, long revision, Cover cover) {
    this(layerId, revision, cover, List.of());
  }

  public Change withoutFeatures() {
    return features.isEmpty() ? this : new Change(layerId, revision, cover);
  }
}
