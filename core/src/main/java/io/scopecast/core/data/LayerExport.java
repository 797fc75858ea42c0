package io.scopecast.core.data;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.log.Version;
import java.util.List;

/** A layer and all its features, as they stood at {@code version}. */
public record LayerExport(Version version, LayerInfo layer, List<Feature> features) {}
