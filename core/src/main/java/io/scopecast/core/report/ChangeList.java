package io.scopecast.core.report;

import io.scopecast.core.log.Change;
import io.scopecast.core.log.ChangeLog;
import io.scopecast.core.log.Cover;
import io.scopecast.core.log.Tile;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** An invalidation that lists where each layer changed. */
public record ChangeList(long from, long revision, List<Change> changes) implements Invalidation {
  /** What the wire spends on a change beside its tiles, at most. */
  private static final int BYTES_PER_CHANGE = 10;

  /** At first a tile may be 2<sup>-16</sup> as wide as it is far from the focus. */
  private static final int FINEST_SHARPNESS = 16;

  public ChangeList {
    changes = List.copyOf(changes);
  }

  /** Everything in the log between two revisions, merged into one change for each layer. */
  public static ChangeList of(ChangeLog log, long from, long revision) {
    SortedMap<Integer, List<Cover>> byLayer = new TreeMap<>();
    for (Change change : log.between(from, revision)) {
      byLayer.computeIfAbsent(change.layerId(), id -> new ArrayList<>()).add(change.cover());
    }
    List<Change> merged = new ArrayList<>();
    byLayer.forEach(
        (id, covers) ->
            merged.add(
                new Change(id, revision, Cover.of(covers.stream().flatMapToLong(Cover::tiles)))));
    return new ChangeList(from, revision, merged);
  }

  /** An upper bound on the size of the changes on the wire. */
  public int bytes() {
    return changes.stream().mapToInt(change -> BYTES_PER_CHANGE + change.cover().bytes()).sum();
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
    return new ChangeList(from, revision, blurred);
  }

  @Override
  public ChangedPlaces since(Space space, long since) {
    return layerId ->
        changes.stream()
            .filter(change -> change.layerId() == layerId && change.revision() > since)
            .flatMap(change -> change.cover().tiles().mapToObj(tile -> Tile.box(space, tile)))
            .toList();
  }
}
