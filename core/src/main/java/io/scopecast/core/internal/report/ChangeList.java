package io.scopecast.core.internal.report;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An invalidation that lists where each layer changed. */
public record ChangeList(long from, long revision, List<Change> changes) implements Invalidation {
  /** What the wire spends on a change beside its tiles, at most. */
  public static final int BYTES_PER_CHANGE = 10;

  public ChangeList {
    changes = List.copyOf(changes);
  }

  /** Says that nothing changed between two revisions. */
  public static ChangeList empty(long from, long revision) {
    return new ChangeList(from, revision, List.of());
  }

  @Override
  public int bytes() {
    int bytes = 0;
    for (Change change : changes) {
      bytes += BYTES_PER_CHANGE + change.cover().bytes();
    }
    return bytes;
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
