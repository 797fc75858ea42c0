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
  /** At most some 300 MB. Past it the memory starts afresh. */
  private static final int MAX_ANSWERS = 50_000;

  /** After a larger edit, starting afresh is cheaper than sorting out what survives. */
  private static final int MAX_EDITED_FEATURES = 1_000;

  private record Remembered(ScopedAnswer answer, Bounds bounds) implements BoxTree.Item {}

  private final Space space;
  private volatile BoxTree<Remembered> byReach = BoxTree.of(List.of());

  FaceCache(Space space) {
    this.space = space;
  }

  @Nullable ScopedAnswer find(Position position) {
    Remembered found =
        byReach.findAt(
            new Vector(position.x(), position.y(), 0), r -> r.answer().scope().contains(position));
    return found == null ? null : found.answer();
  }

  synchronized ScopedAnswer remember(ScopedAnswer answer) {
    if (!(answer.scope() instanceof Scope.Spot)) {
      List<Remembered> added = List.of(new Remembered(answer, Bounds.of(answer.reach())));
      byReach = byReach.size() < MAX_ANSWERS ? byReach.edited(List.of(), added) : BoxTree.of(added);
    }
    return answer;
  }

  FaceCache after(List<Feature> removed, List<Feature> added) {
    FaceCache next = new FaceCache(space);
    if (removed.size() + added.size() <= MAX_EDITED_FEATURES) {
      BoxTree<Remembered> surviving = byReach;
      for (Box changed : Features.footprint(space, LayerKind.ZONES, removed, added)) {
        List<Remembered> altered = surviving.overlapping(Bounds.of(changed));
        altered.removeIf(r -> !r.answer().reach().intersects(changed));
        surviving = surviving.edited(altered, List.of());
      }
      next.byReach = surviving;
    }
    return next;
  }
}
