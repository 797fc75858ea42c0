package io.scopecast.engine.protocol;

import java.util.Map;

/**
 * Which layer each id stands for at one revision. An id is used again once its layer is dropped.
 */
public record LayerNames(Map<Integer, LayerNames.Layer> byId) {
  public static final LayerNames NONE = new LayerNames(Map.of());

  /** {@code distributionId} is zero unless the layer holds values. */
  public record Layer(String name, int distributionId) {}

  public LayerNames {
    byId = Map.copyOf(byId);
  }

  /** Whether the id stands for one of these layers. */
  public boolean isAmong(int id, LayerSet layers) {
    Layer layer = byId.get(id);
    return layer != null && layers.contains(layer.name());
  }

  /** Whether one of these layers has its values in the distribution with this id. */
  public boolean isUsedBy(int distributionId, LayerSet layers) {
    return byId.values().stream()
        .anyMatch(
            layer -> layer.distributionId() == distributionId && layers.contains(layer.name()));
  }
}
