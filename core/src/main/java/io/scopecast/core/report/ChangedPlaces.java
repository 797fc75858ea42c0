package io.scopecast.core.report;

import io.scopecast.core.space.Box;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/** Where each layer may have changed. */
public interface ChangedPlaces {
  List<Box> in(int layerId);

  /** A cache asks about every entry's layer, and mostly about one that has not changed. */
  static ChangedPlaces of(Map<Integer, List<Box>> byLayer) {
    BitSet changed = new BitSet();
    byLayer.keySet().forEach(changed::set);
    return layerId -> changed.get(layerId) ? byLayer.getOrDefault(layerId, List.of()) : List.of();
  }
}
