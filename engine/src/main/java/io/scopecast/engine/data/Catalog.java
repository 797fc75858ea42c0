package io.scopecast.engine.data;

import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.FeatureRules;
import io.scopecast.core.internal.cell.ScopeNumber;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.layer.Distribution;
import io.scopecast.engine.layer.LayerIndex;
import io.scopecast.engine.layer.ScopeMemory;
import io.scopecast.engine.protocol.LayerNames;
import io.scopecast.engine.protocol.UnknownLayer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** All layers at one revision. Immutable. */
final class Catalog {

  /** A layer with its index and its census. */
  record Layer(LayerInfo info, LayerIndex index, Census census) {
    static Layer of(CellGrid grid, ScopeMemory memory, LayerInfo info, List<Feature> features) {
      return new Layer(
          info,
          LayerIndex.of(grid, info.kind(), features, memory),
          Census.EMPTY.edited(List.of(), features));
    }

    /** The layer without {@code removed}, which must be in this one, and with {@code added}. */
    Layer edited(LayerInfo after, List<Feature> removed, List<Feature> added) {
      return new Layer(after, index.edited(removed, added), census.edited(removed, added));
    }

    /** For a layer of scopes: its scope with that number. */
    ScopeNumber scope(int number) {
      return new ScopeNumber(info.id(), info.revision(), number);
    }
  }

  private final SortedMap<String, Layer> layers;
  private final List<Layer> distributions;
  private final int reportBytesPerLayer;
  private final LayerNames names;

  Catalog(SortedMap<String, Layer> layers) {
    this.layers = layers;
    this.distributions = ofKind(LayerKind.SCOPES);
    this.names = namesOf(layers);
    this.reportBytesPerLayer =
        distributions.stream().mapToInt(layer -> layer.scope(layer.info().size()).bytes()).sum()
            / Math.max(1, ofKind(LayerKind.VALUES).size());
  }

  List<LayerInfo> infos() {
    return layers.values().stream().map(Layer::info).toList();
  }

  LayerNames names() {
    return names;
  }

  @Nullable Layer find(String name) {
    return layers.get(name);
  }

  Layer get(String name) {
    Layer layer = find(name);
    if (layer == null) {
      FeatureRules.checkLayerName(name);
      throw UnknownLayer.among(layers.keySet(), name);
    }
    return layer;
  }

  /** What scope numbers add to a location report, for each layer of values. */
  int reportBytesPerLayer() {
    return reportBytesPerLayer;
  }

  /** The cell's scope in each distribution. */
  List<ScopeNumber> scopeNumbers(int cell) {
    return distributions.stream()
        .map(layer -> layer.scope(((Distribution) layer.index()).numberAt(cell)))
        .toList();
  }

  /** The last revision that changed a distribution, or zero if there is none. */
  long numberedAt() {
    return distributions.stream().mapToLong(layer -> layer.info().revision()).max().orElse(0);
  }

  /** The layers of values that use a distribution. */
  List<LayerInfo> usersOf(String distribution) {
    return infos().stream().filter(layer -> distribution.equals(layer.distribution())).toList();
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

  private static LayerNames namesOf(SortedMap<String, Layer> layers) {
    Map<Integer, LayerNames.Layer> byId = new HashMap<>();
    layers.forEach(
        (name, layer) -> {
          String distribution = layer.info().distribution();
          Layer scopes = distribution == null ? null : layers.get(distribution);
          byId.put(
              layer.info().id(),
              new LayerNames.Layer(name, scopes == null ? 0 : scopes.info().id()));
        });
    return new LayerNames(byId);
  }

  private List<Layer> ofKind(LayerKind kind) {
    return layers.values().stream().filter(layer -> layer.info().kind() == kind).toList();
  }
}
