package io.scopecast.core.internal.report;

import io.scopecast.core.space.Box;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/** Where each layer may have changed. */
public interface ChangedPlaces {
  List<Box> in(int layerId);

  /** Changes that spare every layer but those listed. */
  final class Listed implements ChangedPlaces {
    private final Map<Integer, List<Box>> byLayer;

    /** A cache asks about every entry's layer, and mostly about one that has not changed. */
    private final BitSet changed = new BitSet();

    Listed(Map<Integer, List<Box>> byLayer) {
      this.byLayer = byLayer;
      byLayer.keySet().forEach(changed::set);
    }

    public Map<Integer, List<Box>> byLayer() {
      return byLayer;
    }

    @Override
    public List<Box> in(int layerId) {
      return changed.get(layerId) ? byLayer.getOrDefault(layerId, List.of()) : List.of();
    }
  }
}
