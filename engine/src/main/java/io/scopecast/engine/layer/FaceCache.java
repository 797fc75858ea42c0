package io.scopecast.engine.layer;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answers that one revision of a zone layer has worked out. The next revision inherits all that
 * its edit cannot alter, so an edit costs only local work.
 */
final class FaceCache {
  /** After a larger edit, starting afresh is cheaper than sorting out what survives. */
  private static final int MAX_EDITED_FEATURES = 1_000;

  private static final int MIN_SIZE_TO_SWEEP = 64;

  private record Remembered(ScopeMemory.Slot<ScopedAnswer> slot, Bounds bounds)
      implements BoxTree.Item {
    boolean holds(Position position) {
      ScopedAnswer answer = slot.peek();
      return answer != null && answer.scope().contains(position);
    }

    boolean outlasts(Box changed) {
      ScopedAnswer answer = slot.peek();
      return answer != null && !answer.reach().intersects(changed);
    }
  }

  private final Space space;
  private final ScopeMemory memory;
  private volatile BoxTree<Remembered> byReach = BoxTree.of(List.of());

  /** At this size, the entries whose answers the memory has forgotten are cleared out. */
  private volatile int sizeToSweep = MIN_SIZE_TO_SWEEP;

  FaceCache(Space space, ScopeMemory memory) {
    this.space = space;
    this.memory = memory;
  }

  @Nullable ScopedAnswer find(Position position) {
    Remembered found =
        byReach.findAt(new Vector(position.x(), position.y(), 0), r -> r.holds(position));
    return found == null ? null : found.slot().use();
  }

  synchronized ScopedAnswer remember(ScopedAnswer answer) {
    if (byReach.size() >= sizeToSweep) {
      byReach = BoxTree.of(byReach.items().stream().filter(r -> r.slot().peek() != null).toList());
      sizeToSweep = Math.max(MIN_SIZE_TO_SWEEP, 2 * byReach.size());
    }
    if (!(answer.scope() instanceof Scope.Spot)) {
      byReach =
          byReach.edited(
              List.of(), List.of(new Remembered(memory.keep(answer), Bounds.of(answer.reach()))));
    }
    return answer;
  }

  void forgetAll() {
    byReach.items().forEach(r -> memory.forget(r.slot()));
  }

  FaceCache after(List<Feature> removed, List<Feature> added) {
    FaceCache next = new FaceCache(space, memory);
    BoxTree<Remembered> surviving = byReach;
    if (removed.size() + added.size() > MAX_EDITED_FEATURES) {
      forgetAll();
      return next;
    }
    for (Box changed : Features.footprint(space, LayerKind.ZONES, removed, added)) {
      List<Remembered> altered = surviving.overlapping(Bounds.of(changed));
      altered.removeIf(r -> r.outlasts(changed));
      altered.forEach(r -> memory.forget(r.slot()));
      surviving = surviving.edited(altered, List.of());
    }
    next.byReach = surviving;
    next.sizeToSweep = sizeToSweep;
    return next;
  }
}
