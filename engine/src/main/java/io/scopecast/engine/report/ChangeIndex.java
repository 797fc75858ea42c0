package io.scopecast.engine.report;

import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.report.Tile;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.log.ChangeTree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A log, indexed by place for each layer and for each view in use. It is immutable, and any thread
 * may read it.
 */
public final class ChangeIndex {
  /** Places that the log has dropped are cleared out each time that this many have been added. */
  private static final int PLACES_BETWEEN_PRUNING = 100_000;

  private final ChangeLog log;

  /** By layer id. */
  private final List<ChangeTree> layers;

  private final Map<View, ViewChanges> views;
  private final int placesSincePruning;
  private final RegionalLists completeLists;

  /** The ids of the layers whose changes it tells; null for all. */
  private final @Nullable IntPredicate readable;

  private ChangeIndex(
      ChangeLog log,
      List<ChangeTree> layers,
      Map<View, ViewChanges> views,
      int placesSincePruning,
      RegionalLists completeLists,
      @Nullable IntPredicate readable) {
    this.readable = readable;
    this.log = log;
    this.layers = layers;
    this.views = views;
    this.placesSincePruning = placesSincePruning;
    this.completeLists = completeLists;
  }

  /** An index of all that the log retains, without views. */
  public static ChangeIndex of(ChangeLog log) {
    return new ChangeIndex(log, List.of(), Map.of(), 0, new RegionalLists(List.of()), null)
        .extended(log, log.between(log.floor(), log.head()), Set.of());
  }

  /**
   * The index of a log that continues this one's.
   *
   * @param added the changes that it has gained
   * @param inUse the views to judge them for; one that is new here is judged from now on
   */
  public ChangeIndex extended(ChangeLog next, List<Change> added, Set<View> inUse) {
    Map<View, ViewChanges> judged = judge(added, inUse);
    if (added.isEmpty()) {
      return new ChangeIndex(next, layers, judged, placesSincePruning, completeLists, readable);
    }
    List<ChangeTree> trees = new ArrayList<>(layers);
    int places = placesSincePruning;
    for (Change change : added) {
      int id = change.layerId();
      trees.addAll(Collections.nCopies(Math.max(0, id + 1 - trees.size()), ChangeTree.EMPTY));
      trees.set(id, trees.get(id).with(change.cover(), change.revision()));
      places += change.cover().size();
    }
    if (places > PLACES_BETWEEN_PRUNING) {
      trees.replaceAll(tree -> tree.after(next.floor()));
      places = 0;
    }
    return new ChangeIndex(next, trees, judged, places, new RegionalLists(trees), readable);
  }

  /**
   * This index without a word of where or when the other layers changed. A caller may still hold
   * answers under such an id, from a layer that was dropped or a right that it lost. If its
   * interest names the id, it is therefore told at every revision that all of that layer has
   * changed.
   */
  public ChangeIndex limitedTo(IntPredicate layerIds) {
    return new ChangeIndex(log, layers, views, placesSincePruning, completeLists, layerIds);
  }

  public ChangeLog log() {
    return log;
  }

  /**
   * What changed within an interest between two revisions, or a reset if the log has lost that.
   *
   * @param focus the tile around which it stays exact if it must be blurred
   */
  public Invalidation within(Interest interest, long since, long upTo, long focus, int maxBytes) {
    if (since < log.floor() && !interest.parts().isEmpty()) {
      return new Invalidation.Reset(upTo);
    }
    List<Outline.Source> sources = new ArrayList<>();
    for (Interest.Part part : since == upTo ? List.<Interest.Part>of() : interest.parts()) {
      ChangeTree changes = changesOf(part.view(), since);
      if (changes.meets(part.region(), since)) {
        sources.add(
            new Outline.Source(part.view().layerId(), changes.within(part.region(), since)));
      }
    }
    if (sources.isEmpty()) {
      return ChangeList.empty(since, upTo);
    }
    int budget = interest.maxBytes() > 0 ? Math.min(interest.maxBytes(), maxBytes) : maxBytes;
    return new Outline(sources, since, focus, budget).list(upTo, revision -> revision, budget);
  }

  /** Whether the log shows that a layer has not changed in a box after a revision. */
  public boolean isQuiet(Space space, int layerId, Box box, long since) {
    return since >= log.floor()
        && (layerId >= layers.size() || !layers.get(layerId).meets(space, box, since));
  }

  /** Whether an urgent part of the interest may have changed after a revision. */
  public boolean hasUrgentNews(Interest interest, long since) {
    for (Interest.Part part : interest.parts()) {
      if (part.urgent()
          && (since < log.floor() || changesOf(part.view(), since).meets(part.region(), since))) {
        return true;
      }
    }
    return false;
  }

  /** Whether {@link #everywhere} may have something to tell after a revision. */
  public boolean hasNews(long since) {
    for (int id = 0; id < layers.size(); id++) {
      ChangeTree tree = layers.get(id);
      if (tree.latest() > since
          && (readable == null || readable.test(id) || mayHaveBeenDropped(tree, since))) {
        return true;
      }
    }
    return since < log.floor();
  }

  /** All that changed between two revisions, or a reset if the log has lost that. */
  public Invalidation everywhere(long since, long upTo, long focus, int maxBytes) {
    if (since < log.floor()) {
      return new Invalidation.Reset(upTo);
    }
    if (readable == null) {
      return completeLists.between(since, List.of(upTo), maxBytes).around(focus);
    }
    List<Outline.Source> sources = new ArrayList<>();
    for (int id = 0; id < layers.size() && since < upTo; id++) {
      ChangeTree tree = layers.get(id);
      if (tree.latest() > since && readable.test(id)) {
        sources.add(new Outline.Source(id, tree));
      } else if (mayHaveBeenDropped(tree, since)) {
        // It may have been one of the caller's.
        return new Invalidation.Reset(upTo);
      }
    }
    return new Outline(sources, since, focus, maxBytes).list(upTo, revision -> revision, maxBytes);
  }

  RegionalLists completeLists() {
    return completeLists;
  }

  /** By layer id. */
  List<ChangeTree> layers() {
    return layers;
  }

  private static boolean mayHaveBeenDropped(ChangeTree layer, long since) {
    return layer.tile() == Tile.ROOT && layer.changedAt() > since;
  }

  private ChangeTree changesOf(View view, long since) {
    int id = view.layerId();
    if (readable != null && !readable.test(id)) {
      return ChangeTree.EMPTY.with(Cover.EVERYWHERE, log.head());
    }
    ChangeTree tree = id >= 0 && id < layers.size() ? layers.get(id) : ChangeTree.EMPTY;
    ViewChanges judged = tree.latest() > since && !view.isPlain() ? views.get(view) : null;
    return judged != null && judged.from() <= since ? judged.tree() : tree;
  }

  private Map<View, ViewChanges> judge(List<Change> added, Set<View> inUse) {
    if (added.isEmpty() && views.keySet().equals(inUse)) {
      return views;
    }
    Map<View, ViewChanges> judged = new HashMap<>();
    for (View view : inUse) {
      ViewChanges changes = views.getOrDefault(view, new ViewChanges(log.head(), ChangeTree.EMPTY));
      for (Change change : added) {
        changes = change.layerId() == view.layerId() ? changes.with(view, change) : changes;
      }
      judged.put(view, changes);
    }
    return judged;
  }
}
