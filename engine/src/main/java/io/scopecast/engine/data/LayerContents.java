package io.scopecast.engine.data;

import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.feature.Feature;
import java.util.List;

/** A layer and all its features. */
public record LayerContents(LayerInfo layer, List<Feature> features) {}
