package io.scopecast.core.data;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.layer.LayerIndex;
import java.util.BitSet;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** All layers at one revision. Immutable. */
record Catalog(SortedMap<String, Catalog.Layer> layers) {
  private static final int MAX_NAMES_IN_ERROR = 20;

  /** A layer with its index. */
  record Layer(LayerInfo info, LayerIndex index) {}

  Layer get(String name) {
    Layer layer = layers.get(name);
    if (layer == null) {
      Admission.checkLayerName(name);
      String known =
          layers.keySet().stream().limit(MAX_NAMES_IN_ERROR).collect(Collectors.joining(", "));
      throw new ScopecastException(
          ScopecastException.Code.NOT_FOUND,
          "no layer '"
              + name
              + "'; "
              + (layers.isEmpty() ? "there are none yet" : "there are: " + known));
    }
    return layer;
  }

  Catalog with(Layer layer) {
    SortedMap<String, Layer> next = new TreeMap<>(layers);
    next.put(layer.info().name(), layer);
    return new Catalog(next);
  }

  Catalog without(String name) {
    SortedMap<String, Layer> next = new TreeMap<>(layers);
    next.remove(name);
    return new Catalog(next);
  }

  /** Ids stay small, since every report spells them out. */
  int smallestFreeId() {
    BitSet taken = new BitSet();
    layers.values().forEach(layer -> taken.set(layer.info().id()));
    return taken.nextClearBit(1);
  }
}
