package io.scopecast.core.report;

import io.scopecast.core.log.Change;
import io.scopecast.core.log.ChangeLog;
import io.scopecast.core.log.Cover;
import io.scopecast.core.log.Tile;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** An invalidation that lists where each layer changed. */
public record ChangeList(long from, long revision, List<Change> changes) implements Invalidation {
  /** What the wire spends on a change beside its tiles, at most. */
  private static final int BYTES_PER_CHANGE = 10;

  /** At first a tile may be 2<sup>-16</sup> as wide as it is far from the focus. */
  private static final int FINEST_SHARPNESS = 16;

  public ChangeList {
    changes = List.copyOf(changes);
  }

  /**
   * Everything in the log between two revisions, merged into one change for each layer. A change to
   * a whole layer keeps its own revision, so that a client that is already past it keeps its cache.
   */
  public static ChangeList of(ChangeLog log, long from, long revision) {
    SortedMap<Integer, List<Cover>> partial = new TreeMap<>();
    SortedMap<Integer, Change> whole = new TreeMap<>();
    for (Change change : log.between(from, revision)) {
      if (change.cover().equals(Cover.EVERYWHERE)) {
        whole.put(change.layerId(), change);
        partial.remove(change.layerId());
      } else {
        partial.computeIfAbsent(change.layerId(), id -> new ArrayList<>()).add(change.cover());
      }
    }
    List<Change> merged = new ArrayList<>();
    partial.forEach(
        (id, covers) ->
            merged.add(
                new Change(id, revision, Cover.of(covers.stream().flatMapToLong(Cover::tiles)))));
    merged.addAll(whole.values());
    return new ChangeList(from, revision, merged);
  }

  /**
   * This list, in which each layer's newer changes come first, without the places that changed
   * again.
   */
  ChangeList withoutRepeats() {
    Map<Integer, Cover> later = new HashMap<>();
    List<Change> kept = new ArrayList<>();
    for (Change change : changes) {
      Cover named = later.getOrDefault(change.layerId(), Cover.of(LongStream.empty()));
      Cover rest = Cover.of(change.cover().tiles().filter(tile -> !named.holds(tile)));
      if (rest.size() > 0) {
        kept.add(new Change(change.layerId(), change.revision(), rest));
        later.put(change.layerId(), Cover.of(LongStream.concat(named.tiles(), rest.tiles())));
      }
    }
    return new ChangeList(from, revision, kept);
  }

  @Override
  public int bytes() {
    int bytes = 0;
    for (Change change : changes) {
      bytes += BYTES_PER_CHANGE + change.cover().bytes();
    }
    return bytes;
  }

  /**
   * This list if it fits in {@code maxBytes}. Otherwise one whose tiles are the coarser the farther
   * they lie from the {@code focus} tile, down to whole layers.
   */
  public ChangeList within(int maxBytes, long focus) {
    ChangeList list = this;
    for (int sharpness = FINEST_SHARPNESS;
        list.bytes() > maxBytes && sharpness >= -Tile.MAX_LEVEL;
        sharpness--) {
      list = list.blurred(focus, sharpness);
    }
    return list;
  }

  private ChangeList blurred(long focus, int sharpness) {
    double focusWidth = Math.scalb(1.0, -Tile.level(focus));
    List<Change> blurred = new ArrayList<>();
    for (Change change : changes) {
      Cover cover =
          change
              .cover()
              .map(
                  tile ->
                      Tile.ancestor(
                          tile, sharpness - Math.getExponent(Tile.gap(tile, focus) + focusWidth)));
      blurred.add(new Change(change.layerId(), change.revision(), cover));
    }
    return new ChangeList(from, revision, blurred).withoutRepeats();
  }

  @Override
  public ChangedPlaces since(Space space, long since) {
    Map<Integer, List<Box>> byLayer = new HashMap<>();
    for (Change change : changes) {
      if (change.revision() > since) {
        byLayer
            .computeIfAbsent(change.layerId(), id -> new ArrayList<>())
            .addAll(change.cover().boxes(space));
      }
    }
    return new ChangedPlaces.Listed(byLayer);
  }
}
