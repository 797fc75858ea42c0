package io.scopecast.emulator;

import com.google.common.collect.Iterables;
import io.scopecast.core.feature.Feature;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Exported features, and what a replay has made of them at each later revision. It copies no
 * feature and no layer, so it grows by one small entry for each change in the replay's file. One
 * thread may record while others read.
 */
final class FeatureVersions {
  private record Version(long revision, Feature feature, @Nullable Version earlier) {}

  private final List<Feature> exported;
  private final Map<String, Version> latestById = new ConcurrentHashMap<>();

  FeatureVersions(List<Feature> exported) {
    this.exported = exported;
  }

  /** Adds or replaces a feature. Revisions must not go back. */
  void put(long revision, Feature feature) {
    latestById.compute(feature.id(), (id, earlier) -> new Version(revision, feature, earlier));
  }

  /** The features at a revision, in no order. Later revisions do not disturb the view. */
  Iterable<Feature> at(long revision) {
    if (latestById.isEmpty()) {
      return exported;
    }
    Iterable<Feature> unchanged =
        Iterables.filter(exported, feature -> asOf(latestById.get(feature.id()), revision) == null);
    Iterable<Feature> changed =
        () ->
            latestById.values().stream()
                .map(latest -> asOf(latest, revision))
                .filter(Objects::nonNull)
                .iterator();
    return Iterables.concat(unchanged, changed);
  }

  private static @Nullable Feature asOf(@Nullable Version latest, long revision) {
    Version version = latest;
    while (version != null && version.revision() > revision) {
      version = version.earlier();
    }
    return version == null ? null : version.feature();
  }
}
