package io.scopecast.engine.data;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.admin.Patch;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.internal.FeatureRules;
import io.scopecast.core.internal.Limits;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.CellIds;
import io.scopecast.engine.grid.CellGrid;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Checks what users write, and repairs what can be repaired. One instance serves one edit. */
final class Admission {

  private static final int MAX_WARNINGS = 100;

  private final CellGrid grid;
  private final Set<String> ids = new HashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private int unlistedWarnings;

  Admission(CellGrid grid) {
    this.grid = grid;
  }

  /** The features as they will be stored. */
  List<Feature> admit(LayerKind kind, List<Feature> features) {
    FeatureRules.checkCount("features", features.size(), Limits.MAX_FEATURES_PER_LAYER);
    return features.stream().map(feature -> admit(kind, feature)).toList();
  }

  /** The stored feature as a patch leaves it. */
  Feature admit(LayerKind kind, Feature stored, Patch patch) {
    PropertyMap all = PropertyMap.of(stored).withAll(PropertyMap.of(patch.changes()));
    Set<String> kept = new LinkedHashSet<>(all.keySet());
    patch.removed().forEach(kept::remove);
    Feature patched = new Feature(stored.id(), patch.changes().shape(), all.select(kept));
    if (patched.shape() != null) {
      return admit(kind, patched);
    }
    // An outline that stays has been checked, which for a large one takes long.
    return stored.shape() instanceof Area
        ? admit(LayerKind.VALUES, patched).withShape(stored.shape())
        : admit(kind, patched.withShape(stored.shape()));
  }

  private Feature admit(LayerKind kind, Feature feature) {
    claim(feature.id());
    try {
      Feature admitted =
          FeatureRules.admit(
              grid.space(),
              kind,
              feature,
              defect -> warn("zone '" + feature.id() + "' was repaired: " + defect));
      if (admitted.shape() instanceof CellIds cells) {
        grid.cellsOf(cells);
      }
      return admitted;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("feature '" + feature.id() + "': " + e.getMessage(), e);
    }
  }

  /** Notes that the edit names this id. */
  void claim(String id) {
    FeatureRules.checkId(id);
    if (!ids.add(id)) {
      throw new IllegalArgumentException("id '" + id + "' appears more than once");
    }
  }

  boolean isClaimed(String id) {
    return ids.contains(id);
  }

  void warn(String warning) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.add(warning);
    } else {
      unlistedWarnings++;
    }
  }

  List<String> warnings() {
    return unlistedWarnings == 0
        ? List.copyOf(warnings)
        : Stream.concat(warnings.stream(), Stream.of("and " + unlistedWarnings + " more")).toList();
  }
}
