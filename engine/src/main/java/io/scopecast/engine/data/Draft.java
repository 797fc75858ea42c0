package io.scopecast.engine.data;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.admin.Patch;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.internal.FeatureRules;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.Limits;
import io.scopecast.core.internal.geometry.Windings;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.space.Box;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.layer.Distribution;
import io.scopecast.engine.layer.ScopeMemory;
import io.scopecast.engine.protocol.LayerSet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One edit, worked out in full before anything is committed, so that a refused edit leaves no trace
 * and a committed one shows at once.
 */
final class Draft {
  /** Bounds one commit's entry in the log. */
  private static final int MAX_TILES_PER_CHANGE = 2_048;

  private final CellGrid grid;
  private final ScopeMemory memory;
  private final Function<LayerInfo, Map<String, Feature>> stored;
  private final long revision;
  private final LayerSet writable;
  private final Admission admission;
  private final Lifetimes lifetimes;
  private final Map<String, Commit.Delta> deltas = new LinkedHashMap<>();
  private final Map<Integer, Cover> covers = new TreeMap<>();
  private Catalog catalog;

  Draft(
      CellGrid grid,
      ScopeMemory memory,
      Catalog catalog,
      Function<LayerInfo, Map<String, Feature>> stored,
      long revision,
      LayerSet writable,
      LongSupplier nowMillis) {
    this.writable = writable;
    this.lifetimes = new Lifetimes(nowMillis);
    this.grid = grid;
    this.memory = memory;
    this.catalog = catalog;
    this.stored = stored;
    this.revision = revision;
    this.admission = new Admission(grid);
  }

  Draft apply(Edit edit) {
    if (edit instanceof Edit.Batch batch) {
      applyBatch(batch);
    } else if (edit instanceof Edit.Import all) {
      applyImport(all);
    } else if (edit instanceof Edit.CreateLayer create) {
      if (catalog.find(edit.layer()) != null) {
        throw new ScopecastException(
            ScopecastException.Code.ALREADY_EXISTS, "layer '" + edit.layer() + "' already exists");
      }
      applyImport(new Edit.Import(edit.layer(), create.kind(), create.distribution(), List.of()));
    } else {
      drop(catalog.get(edit.layer()).info());
    }
    return this;
  }

  Catalog catalog() {
    return catalog;
  }

  /** It has no deltas if the edit changes nothing. */
  Commit commit() {
    return new Commit(
        revision,
        List.copyOf(deltas.values()),
        covers.entrySet().stream()
            .filter(cover -> cover.getValue().size() > 0)
            .map(cover -> new Change(cover.getKey(), revision, cover.getValue()))
            .toList());
  }

  EditResult result(String layer, Version version) {
    Commit.Delta delta = deltas.get(layer);
    return delta == null
        ? new EditResult(version, 0, 0, admission.warnings())
        : new EditResult(
            version, delta.upserts().size(), delta.deletes().size(), admission.warnings());
  }

  private void applyBatch(Edit.Batch batch) {
    LayerInfo layer = catalog.get(batch.layer()).info();
    List<Feature> upserts =
        new ArrayList<>(
            admission.admit(
                layer.kind(),
                batch.upserts().stream()
                    .map(feature -> lifetimes.stamped(feature, batch.lifetime()))
                    .toList()));
    for (Patch patch : batch.patches()) {
      Feature before = stored.apply(layer).get(patch.changes().id());
      if (before == null) {
        throw new ScopecastException(
            ScopecastException.Code.NOT_FOUND,
            "layer '%s' has no feature '%s' to change"
                .formatted(layer.name(), FeatureRules.shortened(patch.changes().id())));
      }
      upserts.add(
          admission.admit(
              layer.kind(),
              before,
              new Patch(lifetimes.stamped(patch.changes(), batch.lifetime()), patch.removed())));
    }
    List<String> deletes = new ArrayList<>();
    for (String id : batch.deletes()) {
      admission.claim(id);
      if (stored.apply(layer).containsKey(id)) {
        deletes.add(id);
      } else {
        admission.warn("layer '" + batch.layer() + "' has no feature '" + id + "'");
      }
    }
    List<Feature> scopes = layer.distribution() == null ? List.of() : scopesOf(upserts);
    if (layer.distribution() != null && !scopes.isEmpty()) {
      writable.require("write", layer.distribution());
      change(layer.distribution(), scopes, List.of());
    }
    changeLiving(layer, upserts, deletes);
  }

  private void applyImport(Edit.Import all) {
    String distribution = distributionOf(all);
    List<Feature> features = admission.admit(all.kind(), all.features());
    if (distribution != null) {
      List<Feature> scopes = scopesOf(features);
      if (!scopes.isEmpty() || catalog.find(all.layer()) == null) {
        writable.require("write", distribution);
      }
      if (scopes.isEmpty() && all.distribution() != null) {
        catalog.get(distribution);
      }
      ensure(distribution, LayerKind.SCOPES, null);
      if (!scopes.isEmpty()) {
        change(distribution, scopes, unclaimed(distribution));
      }
    }
    ensure(all.layer(), all.kind(), distribution);
    changeLiving(catalog.get(all.layer()).info(), features, unclaimed(all.layer()));
  }

  private @Nullable String distributionOf(Edit.Import all) {
    FeatureRules.checkLayerName(all.layer());
    if (all.kind() != LayerKind.VALUES) {
      if (all.distribution() != null) {
        throw new IllegalArgumentException("only a layer of values has a distribution");
      }
      return null;
    }
    Catalog.Layer existing = catalog.find(all.layer());
    String current = existing == null ? null : existing.info().distribution();
    return requireNonNullElse(
        all.distribution(),
        requireNonNullElse(current, all.layer() + LayerSet.OWN_DISTRIBUTION_SUFFIX));
  }

  private void drop(LayerInfo layer) {
    List<String> users = catalog.usersOf(layer.name()).stream().map(LayerInfo::name).toList();
    if (!users.isEmpty()) {
      throw new ScopecastException(
          ScopecastException.Code.FAILED_PRECONDITION,
          "layer '" + layer.name() + "' is the distribution of: " + String.join(", ", users));
    }
    catalog = catalog.without(layer.name());
    deltas.put(layer.name(), new Commit.Delta(layer, true, List.of(), List.of()));
    covers.put(layer.id(), Cover.EVERYWHERE);
    String own = layer.name() + LayerSet.OWN_DISTRIBUTION_SUFFIX;
    if (own.equals(layer.distribution()) && catalog.usersOf(own).isEmpty()) {
      drop(catalog.get(own).info());
    }
  }

  /** Creates the layer, or checks that it is what the edit takes it for. */
  private void ensure(String name, LayerKind kind, @Nullable String distribution) {
    Catalog.Layer existing = catalog.find(name);
    if (existing == null) {
      FeatureRules.checkLayerName(name);
      FeatureRules.checkCount("layers", catalog.infos().size() + 1, Limits.MAX_LAYERS);
      LayerInfo info =
          new LayerInfo(catalog.smallestFreeId(), name, kind, distribution, 0, revision, List.of());
      catalog = catalog.with(Catalog.Layer.of(grid, memory, info, List.of()));
      deltas.put(name, new Commit.Delta(info, false, List.of(), List.of()));
      covers.put(info.id(), Cover.EVERYWHERE);
    } else if (existing.info().kind() != kind
        || !Objects.equals(existing.info().distribution(), distribution)) {
      String clash =
          existing.info().kind() != kind
              ? "holds " + existing.info().kind() + ", not " + kind
              : "uses the distribution '" + existing.info().distribution() + "'";
      throw new ScopecastException(
          ScopecastException.Code.FAILED_PRECONDITION,
          "layer '" + name + "' " + clash + "; drop it first, or choose another name");
    }
  }

  /**
   * A feature whose time is over is not stored, or a feed that still lists it would bring it back
   * again and again.
   */
  private void changeLiving(LayerInfo layer, List<Feature> upserts, List<String> deletes) {
    Map<Boolean, List<Feature>> over =
        upserts.stream().collect(Collectors.partitioningBy(lifetimes::isOver));
    List<String> gone = new ArrayList<>(deletes);
    for (Feature feature : requireNonNull(over.get(true))) {
      admission.warn("feature '" + feature.id() + "' has already expired, and is not stored");
      if (stored.apply(layer).containsKey(feature.id())) {
        gone.add(feature.id());
      }
    }
    change(layer.name(), requireNonNull(over.get(false)), gone);
  }

  /** Applies to a layer whatever differs from what it holds. */
  private void change(String name, List<Feature> upserts, List<String> deletes) {
    Catalog.Layer layer = catalog.get(name);
    LayerInfo before = layer.info();
    Map<String, Feature> current = stored.apply(before);
    List<Feature> added =
        upserts.stream()
            .map(feature -> before.kind() == LayerKind.VALUES ? feature.withShape(null) : feature)
            .filter(feature -> !isSame(feature, current.get(feature.id())))
            .toList();
    if (added.isEmpty() && deletes.isEmpty()) {
      return;
    }
    List<Feature> removed = CatalogEditor.replaced(current, added, deletes);
    int size = before.size() - removed.size() + added.size();
    FeatureRules.checkCount("features", size, Limits.MAX_FEATURES_PER_LAYER);
    LayerInfo after =
        new LayerInfo(
            before.id(),
            name,
            before.kind(),
            before.distribution(),
            size,
            revision,
            Features.propertiesOf(size == added.size() ? List.of() : before.properties(), added));
    catalog = catalog.with(layer.edited(after, removed, added));
    deltas.put(name, new Commit.Delta(after, false, added, deletes));
    if (after.kind() == LayerKind.SCOPES) {
      // Any scope may have been renumbered, and an old value's cell scope may be wrong anywhere.
      catalog.usersOf(name).forEach(user -> covers.put(user.id(), Cover.EVERYWHERE));
    } else if (after.kind() == LayerKind.VALUES
        && added.size() == size
        && changesEveryScope(after, added)) {
      covers.put(after.id(), Cover.EVERYWHERE);
    } else {
      covers.computeIfAbsent(
          after.id(),
          id -> Cover.of(grid.space(), footprint(after, removed, added), MAX_TILES_PER_CHANGE));
    }
    warnOfEmptyScopes(after, added);
  }

  /**
   * Unlike {@code equals}, it tells a list or an object from text that looks like one, and ignores
   * the direction of rings, which an export may turn.
   */
  private static boolean isSame(Feature feature, @Nullable Feature stored) {
    return stored != null
        && Windings.areSameButForWinding(feature.shape(), stored.shape())
        && PropertyMap.of(feature).isSameAs(PropertyMap.of(stored));
  }

  private boolean changesEveryScope(LayerInfo values, List<Feature> added) {
    return added.size() >= catalog.get(requireNonNull(values.distribution())).info().size();
  }

  private List<Box> footprint(LayerInfo layer, List<Feature> removed, List<Feature> added) {
    if (layer.distribution() == null) {
      return Features.footprint(grid.space(), layer.kind(), removed, added);
    }
    Distribution scopes = (Distribution) catalog.get(layer.distribution()).index();
    return Stream.concat(removed.stream(), added.stream())
        .map(Feature::id)
        .distinct()
        .flatMap(id -> scopes.footprint(id).stream())
        .toList();
  }

  private void warnOfEmptyScopes(LayerInfo layer, List<Feature> added) {
    String name = requireNonNullElse(layer.distribution(), layer.name());
    if (catalog.get(name).index() instanceof Distribution scopes) {
      added.stream()
          .filter(feature -> !scopes.hasCells(feature.id()))
          .forEach(
              feature ->
                  admission.warn("scope '" + feature.id() + "' has no cells in '" + name + "'"));
    }
  }

  private List<String> unclaimed(String layer) {
    return stored.apply(catalog.get(layer).info()).keySet().stream()
        .filter(id -> !admission.isClaimed(id))
        .toList();
  }

  private static List<Feature> scopesOf(List<Feature> values) {
    return values.stream()
        .filter(value -> value.shape() != null)
        .map(value -> new Feature(value.id(), value.shape(), Map.of()))
        .toList();
  }
}
