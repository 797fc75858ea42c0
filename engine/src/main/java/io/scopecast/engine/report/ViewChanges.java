package io.scopecast.engine.report;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.FeatureChange;
import io.scopecast.core.internal.report.View;
import io.scopecast.engine.log.ChangeTree;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The places at which one view changed. Each commit is judged once for it, however many clients
 * have the view.
 *
 * @param from the tree is complete after this revision
 */
record ViewChanges(long from, ChangeTree tree) {
  private static final int MAX_PLACES = 4_096;

  /** A change that cannot be judged is taken in whole up to this size, and otherwise left out. */
  private static final int MAX_UNJUDGED_TILES = 64;

  ViewChanges with(View view, Change change) {
    long revision = change.revision();
    if (change.features().isEmpty() && change.cover().size() > MAX_UNJUDGED_TILES) {
      return new ViewChanges(revision, ChangeTree.EMPTY);
    }
    ChangeTree next = change.features().isEmpty() ? tree.with(change.cover(), revision) : tree;
    for (FeatureChange feature : change.features()) {
      if (alters(view, feature)) {
        next = next.with(feature.cover(), revision);
      }
    }
    long start = from;
    while (next.size() > MAX_PLACES) {
      start += (revision - start + 1) / 2;
      next = next.after(start);
    }
    return new ViewChanges(start, next);
  }

  /** Whether the feature entered or left the view, or moved or changed within it. */
  private static boolean alters(View view, FeatureChange change) {
    Feature before = seen(view, change.before());
    Feature after = seen(view, change.after());
    if (before == null || after == null) {
      return before != null || after != null;
    }
    Set<String> names = view.projection().names();
    PropertyMap was = PropertyMap.of(before);
    PropertyMap now = PropertyMap.of(after);
    return change.moved()
        || (names == null
            ? !was.isSameAs(now)
            : names.stream().anyMatch(name -> !was.agreesOn(name, now)));
  }

  private static @Nullable Feature seen(View view, @Nullable Feature feature) {
    return feature != null && view.filter().matches(feature) ? feature : null;
  }
}
