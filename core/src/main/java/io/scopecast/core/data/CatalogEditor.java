package io.scopecast.core.data;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.grid.CellGrid;
import io.scopecast.core.layer.LayerIndex;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The writer's view of the layers, in which features can also be found by id. For one thread. */
final class CatalogEditor {
  private final CellGrid grid;
  private final Map<Integer, Map<String, Feature>> featuresByLayer = new HashMap<>();
  private Catalog catalog;

  CatalogEditor(CellGrid grid, List<LayerContents> stored) {
    this.grid = grid;
    SortedMap<String, Catalog.Layer> layers = new TreeMap<>();
    for (LayerContents contents : stored) {
      LayerInfo info = contents.layer();
      layers.put(
          info.name(),
          new Catalog.Layer(info, LayerIndex.of(grid, info.kind(), contents.features())));
      remember(info, contents.features());
    }
    this.catalog = new Catalog(layers);
  }

  Catalog catalog() {
    return catalog;
  }

  /** Works out what an edit would do, and changes nothing. */
  Draft draft(Edit edit, long revision) {
    return new Draft(grid, catalog, this::featuresOf, revision).apply(edit);
  }

  /** Moves on to a draft that has been committed. */
  void accept(Draft draft) {
    catalog = draft.catalog();
    for (Commit.Delta delta : draft.commit().deltas()) {
      if (delta.dropped()) {
        featuresByLayer.remove(delta.layer().id());
      } else {
        remember(delta.layer(), delta.upserts());
        delta.deletes().forEach(featuresOf(delta.layer())::remove);
      }
    }
  }

  private Map<String, Feature> featuresOf(LayerInfo layer) {
    return featuresByLayer.getOrDefault(layer.id(), Map.of());
  }

  private void remember(LayerInfo layer, List<Feature> features) {
    Map<String, Feature> byId = featuresByLayer.computeIfAbsent(layer.id(), id -> new HashMap<>());
    features.forEach(feature -> byId.put(feature.id(), feature));
  }
}
