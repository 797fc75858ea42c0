package io.scopecast.engine.report;

import io.scopecast.core.internal.Varint;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Tile;
import io.scopecast.engine.log.ChangeTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;

/**
 * The tiles that name what changed after a revision, as exactly as a byte budget allows. It starts
 * with one tile for each layer, and keeps splitting the tile that looks widest from the focus. The
 * work therefore depends on the budget, and not on the number of changes.
 */
final class Outline {
  /** As a share of the extent: a tile's distance counts as no less than this. */
  private static final double NEAR = 0x1p-12;

  /** The changes of a layer, or of a part of it. */
  record Source(int layerId, ChangeTree tree) {}

  private record Place(int layerId, ChangeTree node, double apparentWidth) {}

  private record Group(long revision, int layerId) {}

  private static final Comparator<Group> NEWEST_FIRST =
      Comparator.comparingLong(Group::revision).reversed().thenComparingInt(Group::layerId);

  private final long since;
  private final long focus;
  private final PriorityQueue<Place> open =
      new PriorityQueue<>((a, b) -> Double.compare(b.apparentWidth(), a.apparentWidth()));
  private final List<Place> settled = new ArrayList<>();

  /** These keep their own revisions, so that a client that is past one keeps its cache. */
  private final List<Change> wholeLayers = new ArrayList<>();

  private int bytes;
  private boolean exact = true;

  Outline(List<Source> sources, long since, long focus, int maxBytes) {
    this.since = since;
    this.focus = focus;
    sources.forEach(this::start);
    if (bytes > maxBytes) {
      giveUpPlaces();
    }
    while (!open.isEmpty()) {
      split(open.remove(), maxBytes);
    }
  }

  /** Whether it names no more than the log does, and is within its budget. */
  boolean isExact() {
    return exact;
  }

  /**
   * The outline as an invalidation up to {@code revision}.
   *
   * @param stamp rounds the revision of a change up. Each result takes room in the list, so if they
   *     do not fit in {@code maxBytes}, all places get the last revision.
   */
  ChangeList list(long revision, LongUnaryOperator stamp, int maxBytes) {
    ChangeList stamped = list(revision, stamp);
    return stamped.bytes() <= maxBytes ? stamped : list(revision, changedAt -> revision);
  }

  private ChangeList list(long revision, LongUnaryOperator stamp) {
    Map<Group, LongStream.Builder> groups = new TreeMap<>(NEWEST_FIRST);
    Function<Group, LongStream.Builder> newGroup = group -> LongStream.builder();
    for (Place place : settled) {
      long at = Math.min(revision, stamp.applyAsLong(place.node().latest()));
      groups.computeIfAbsent(new Group(at, place.layerId()), newGroup).add(place.node().tile());
    }
    for (Change whole : wholeLayers) {
      long at = Math.min(revision, whole.revision());
      groups.computeIfAbsent(new Group(at, whole.layerId()), newGroup).add(Tile.ROOT);
    }
    List<Change> changes = new ArrayList<>(groups.size());
    groups.forEach(
        (group, tiles) ->
            changes.add(new Change(group.layerId(), group.revision(), Cover.of(tiles.build()))));
    return new ChangeList(since, revision, changes);
  }

  private void start(Source source) {
    ChangeTree tree = source.tree();
    if (isWhole(tree)) {
      wholeLayers.add(new Change(source.layerId(), tree.changedAt(), Cover.EVERYWHERE));
      bytes += ChangeList.BYTES_PER_CHANGE + Cover.EVERYWHERE.bytes();
    }
    if (tree.latest() > (isWhole(tree) ? tree.changedAt() : since)) {
      ChangeTree node = narrowed(tree);
      bytes += ChangeList.BYTES_PER_CHANGE + Varint.bytes(node.tile());
      open.add(place(source.layerId(), node));
    }
  }

  private void giveUpPlaces() {
    exact = false;
    Map<Integer, Long> latest = new TreeMap<>();
    wholeLayers.forEach(whole -> latest.merge(whole.layerId(), whole.revision(), Math::max));
    open.forEach(place -> latest.merge(place.layerId(), place.node().latest(), Math::max));
    open.clear();
    wholeLayers.clear();
    latest.forEach((id, revision) -> wholeLayers.add(new Change(id, revision, Cover.EVERYWHERE)));
  }

  private void split(Place place, int maxBytes) {
    if (isNamed(place.node())) {
      settled.add(place);
      return;
    }
    List<ChangeTree> parts = new ArrayList<>(4);
    int after = bytes - Varint.bytes(place.node().tile());
    for (int quarter = 0; quarter < 4; quarter++) {
      ChangeTree child = place.node().child(quarter, since);
      if (child != null) {
        ChangeTree part = narrowed(child);
        parts.add(part);
        after += Varint.bytes(part.tile());
      }
    }
    if (after > maxBytes) {
      exact = false;
      settled.add(place);
    } else {
      bytes = after;
      parts.forEach(part -> open.add(place(place.layerId(), part)));
    }
  }

  /** The smallest part of a tree that has all of its changes. */
  private ChangeTree narrowed(ChangeTree tree) {
    ChangeTree only = null;
    for (int quarter = 0; quarter < 4 && !isNamed(tree); quarter++) {
      ChangeTree child = tree.child(quarter, since);
      if (child != null && only != null) {
        return tree;
      }
      only = child != null ? child : only;
    }
    return only == null ? tree : narrowed(only);
  }

  private boolean isWhole(ChangeTree tree) {
    return tree.tile() == Tile.ROOT && tree.changedAt() > since;
  }

  /** Whether a change named the tree's own tile, so that nothing finer would do. */
  private boolean isNamed(ChangeTree tree) {
    return tree.tile() != Tile.ROOT && tree.changedAt() > since;
  }

  private Place place(int layerId, ChangeTree node) {
    double width = Math.scalb(1.0, -Tile.level(node.tile()));
    return new Place(
        layerId, node, isNamed(node) ? 0 : width / (Tile.gap(node.tile(), focus) + NEAR));
  }
}
