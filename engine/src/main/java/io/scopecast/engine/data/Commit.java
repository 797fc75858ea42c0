package io.scopecast.engine.data;

import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.report.Change;
import java.util.List;

/**
 * One revision.
 *
 * @param deltas what it does to each layer
 * @param changes its entries in the log
 */
public record Commit(long revision, List<Commit.Delta> deltas, List<Change> changes) {
  /**
   * The difference that a commit makes to one layer.
   *
   * @param layer the layer after the commit
   * @param dropped whether the layer is gone
   */
  public record Delta(
      LayerInfo layer, boolean dropped, List<Feature> upserts, List<String> deletes) {}
}
