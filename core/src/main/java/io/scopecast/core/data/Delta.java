package io.scopecast.core.data;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.log.Change;
import java.util.List;

/**
 * The difference that one commit makes to one layer.
 *
 * @param layer the layer after the commit
 * @param dropped whether the layer is gone
 * @param change the commit's entry in the log
 */
public record Delta(
    LayerInfo layer, boolean dropped, List<Feature> upserts, List<String> deletes, Change change) {}
