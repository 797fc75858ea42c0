package io.scopecast.engine.data;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.report.Change;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.layer.ScopeMemory;
import io.scopecast.engine.protocol.LayerSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** The writer's view of the layers, in which features can also be found by id. For one thread. */
final class CatalogEditor {
  private final CellGrid grid;
  private final ScopeMemory memory;
  private final Map<Integer, Map<String, Feature>> featuresByLayer = new HashMap<>();
  private final Expiries expiries = new Expiries();
  private Catalog catalog;

  CatalogEditor(CellGrid grid, ScopeMemory memory, List<LayerContents> stored) {
    this.memory = memory;
    this.grid = grid;
    SortedMap<String, Catalog.Layer> layers = new TreeMap<>();
    for (LayerContents contents : stored) {
      LayerInfo info = contents.layer();
      layers.put(info.name(), Catalog.Layer.of(grid, memory, info, contents.features()));
      remember(info, contents.features());
    }
    this.catalog = new Catalog(layers);
  }

  Catalog catalog() {
    return catalog;
  }

  Expiries expiries() {
    return expiries;
  }

  /** Works out what an edit would do, and changes nothing. */
  Draft draft(Edit edit, long revision, LayerSet writable, LongSupplier nowMillis) {
    return new Draft(grid, memory, catalog, this::featuresOf, revision, writable, nowMillis)
        .apply(edit);
  }

  /**
   * The entries of the log for the very next commit, with what it does to each feature. Call it
   * before moving on to that commit.
   */
  List<Change> describe(Commit commit) {
    return commit.changes().stream().map(change -> describe(change, commit)).toList();
  }

  private Change describe(Change change, Commit commit) {
    for (Commit.Delta delta : commit.deltas()) {
      if (delta.layer().id() == change.layerId()) {
        return FeatureChanges.describe(grid.space(), change, delta, featuresOf(delta.layer()));
      }
    }
    return change;
  }

  /** Moves on to a draft that has been committed. */
  void accept(Draft draft) {
    Catalog before = catalog;
    catalog = draft.catalog();
    for (Commit.Delta delta : draft.commit().deltas()) {
      if (delta.dropped()) {
        before.get(delta.layer().name()).index().forgetAnswers();
        forget(delta.layer());
      } else {
        remember(delta.layer(), delta.upserts());
        forget(delta.layer(), delta.deletes());
      }
    }
  }

  /** Applies what other replicas have committed. */
  void replay(Store.Missed missed) {
    for (LayerInfo layer : catalog.infos()) {
      if (!missed.keptLayerIds().contains(layer.id())) {
        catalog.get(layer.name()).index().forgetAnswers();
        catalog = catalog.without(layer.name());
        forget(layer);
      }
    }
    missed.commit().deltas().forEach(this::replay);
  }

  private void replay(Commit.Delta delta) {
    LayerInfo layer = delta.layer();
    Catalog.Layer before =
        requireNonNullElse(
            catalog.find(layer.name()), Catalog.Layer.of(grid, memory, layer, List.of()));
    List<Feature> removed = replaced(featuresOf(layer), delta.upserts(), delta.deletes());
    int size = featuresOf(layer).size() - removed.size() + delta.upserts().size();
    LayerInfo after =
        new LayerInfo(
            layer.id(),
            layer.name(),
            layer.kind(),
            layer.distribution(),
            size,
            layer.revision(),
            Features.propertiesOf(before.info().properties(), delta.upserts()));
    catalog = catalog.with(before.edited(after, removed, delta.upserts()));
    remember(layer, delta.upserts());
    forget(layer, delta.deletes());
  }

  /** The stored features that some upserts and deletes do away with. */
  static List<Feature> replaced(
      Map<String, Feature> stored, List<Feature> upserts, List<String> deletes) {
    return Stream.concat(deletes.stream(), upserts.stream().map(Feature::id))
        .map(stored::get)
        .filter(Objects::nonNull)
        .toList();
  }

  private Map<String, Feature> featuresOf(LayerInfo layer) {
    return featuresByLayer.getOrDefault(layer.id(), Map.of());
  }

  private void remember(LayerInfo layer, List<Feature> features) {
    Map<String, Feature> byId = featuresByLayer.computeIfAbsent(layer.id(), id -> new HashMap<>());
    features.forEach(
        feature -> expiries.replace(layer.name(), byId.put(feature.id(), feature), feature));
  }

  private void forget(LayerInfo layer, List<String> ids) {
    ids.forEach(id -> expiries.replace(layer.name(), featuresOf(layer).remove(id), null));
  }

  private void forget(LayerInfo layer) {
    featuresByLayer.remove(layer.id());
    expiries.drop(layer.name());
  }
}
