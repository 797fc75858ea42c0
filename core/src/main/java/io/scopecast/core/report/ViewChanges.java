package io.scopecast.core.report;

import io.scopecast.core.log.Change;
import io.scopecast.core.log.ChangeTree;
import io.scopecast.core.log.FeatureChange;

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
      if (view.isAlteredBy(feature)) {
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
}
