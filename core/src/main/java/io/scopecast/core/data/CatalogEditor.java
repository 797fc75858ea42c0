package io.scopecast.core.data;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.layer.LayerIndex;
import io.scopecast.core.layer.LayerKind;
import io.scopecast.core.log.Change;
import io.scopecast.core.log.Cover;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what an edit changes. It builds the next catalog before anything is committed, so that
 * a refused edit leaves no trace and a committed one shows at once. For one thread.
 */
final class CatalogEditor {
  /** Bounds one commit's entry in the log. */
  private static final int MAX_TILES_PER_CHANGE = 2_048;

  /**
   * An edit that is ready to commit.
   *
   * @param delta null if the edit changes nothing
   */
  record Plan(@Nullable Delta delta, Catalog catalog, List<String> warnings) {}

  private final Space space;
  private final Map<Integer, Map<String, Feature>> featuresByLayer = new HashMap<>();
  private Catalog catalog;

  CatalogEditor(Space space, List<LayerContents> stored) {
    this.space = space;
    SortedMap<String, Catalog.Layer> layers = new TreeMap<>();
    for (LayerContents contents : stored) {
      LayerInfo info = contents.layer();
      layers.put(
          info.name(),
          new Catalog.Layer(info, LayerIndex.of(space, info.kind(), contents.features())));
      remember(info, contents.features());
    }
    this.catalog = new Catalog(layers);
  }

  Catalog catalog() {
    return catalog;
  }

  Plan plan(Edit edit, long revision) {
    if (edit instanceof Edit.DropLayer) {
      LayerInfo info = catalog.get(edit.layer()).info();
      Change change = new Change(info.id(), revision, Cover.EVERYWHERE);
      return new Plan(
          new Delta(info, true, List.of(), List.of(), change),
          catalog.without(info.name()),
          List.of());
    }
    if (edit instanceof Edit.CreateLayer create) {
      if (catalog.layers().containsKey(edit.layer())) {
        throw new ScopecastException(
            ScopecastException.Code.ALREADY_EXISTS, "layer '" + edit.layer() + "' already exists");
      }
      return planImport(new Edit.Import(edit.layer(), create.kind(), List.of()), revision);
    }
    return edit instanceof Edit.Import all
        ? planImport(all, revision)
        : planBatch((Edit.Batch) edit, revision);
  }

  /** Moves on to a plan that has been committed. */
  void accept(Plan plan) {
    Delta delta = requireNonNull(plan.delta());
    catalog = plan.catalog();
    if (delta.dropped()) {
      featuresByLayer.remove(delta.layer().id());
    } else {
      remember(delta.layer(), delta.upserts());
      delta.deletes().forEach(featuresOf(delta.layer())::remove);
    }
  }

  private Plan planBatch(Edit.Batch batch, long revision) {
    Catalog.Layer layer = catalog.get(batch.layer());
    Admission admission = new Admission(space, layer.info().kind());
    List<Feature> upserts = batch.upserts().stream().map(admission::admit).toList();
    List<String> deletes = new ArrayList<>();
    for (String id : batch.deletes()) {
      admission.claim(id);
      if (featuresOf(layer.info()).containsKey(id)) {
        deletes.add(id);
      } else {
        admission.warn("layer '" + batch.layer() + "' has no feature '" + id + "'");
      }
    }
    return planChange(layer, upserts, deletes, revision, admission.warnings());
  }

  private Plan planImport(Edit.Import all, long revision) {
    Catalog.Layer layer = catalog.layers().get(all.layer());
    if (layer == null) {
      layer = newLayer(all.layer(), all.kind(), revision);
    } else if (layer.info().kind() != all.kind()) {
      throw new ScopecastException(
          ScopecastException.Code.FAILED_PRECONDITION,
          "layer '%s' holds %s, not %s; drop it first, or choose another name"
              .formatted(all.layer(), layer.info().kind(), all.kind()));
    }
    Admission admission = new Admission(space, all.kind());
    List<Feature> upserts = all.features().stream().map(admission::admit).toList();
    List<String> deletes =
        featuresOf(layer.info()).keySet().stream().filter(id -> !admission.isClaimed(id)).toList();
    return planChange(layer, upserts, deletes, revision, admission.warnings());
  }

  private Catalog.Layer newLayer(String name, LayerKind kind, long revision) {
    Admission.checkLayerName(name);
    Admission.checkCount("layers", catalog.layers().size() + 1, Limits.MAX_LAYERS);
    return new Catalog.Layer(
        new LayerInfo(catalog.smallestFreeId(), name, kind, 0, revision),
        LayerIndex.of(space, kind, List.of()));
  }

  private Plan planChange(
      Catalog.Layer layer,
      List<Feature> upserts,
      List<String> deletes,
      long revision,
      List<String> warnings) {
    LayerInfo before = layer.info();
    boolean isNew = before.revision() == revision;
    Map<String, Feature> current = featuresOf(before);
    List<Feature> added = upserts.stream().filter(f -> !f.equals(current.get(f.id()))).toList();
    if (!isNew && added.isEmpty() && deletes.isEmpty()) {
      return new Plan(null, catalog, warnings);
    }
    List<Feature> removed =
        Stream.concat(deletes.stream(), added.stream().map(Feature::id))
            .map(current::get)
            .filter(Objects::nonNull)
            .toList();
    int size = before.size() - removed.size() + added.size();
    Admission.checkCount("features", size, Limits.MAX_FEATURES_PER_LAYER);
    LayerInfo after = new LayerInfo(before.id(), before.name(), before.kind(), size, revision);
    Cover cover =
        isNew
            ? Cover.EVERYWHERE
            : Cover.of(space, Feature.footprint(removed, added), MAX_TILES_PER_CHANGE);
    return new Plan(
        new Delta(after, false, added, deletes, new Change(after.id(), revision, cover)),
        catalog.with(new Catalog.Layer(after, layer.index().edited(removed, added))),
        warnings);
  }

  private Map<String, Feature> featuresOf(LayerInfo layer) {
    return featuresByLayer.getOrDefault(layer.id(), Map.of());
  }

  private void remember(LayerInfo layer, List<Feature> features) {
    Map<String, Feature> byId = featuresByLayer.computeIfAbsent(layer.id(), id -> new HashMap<>());
    features.forEach(feature -> byId.put(feature.id(), feature));
  }
}
