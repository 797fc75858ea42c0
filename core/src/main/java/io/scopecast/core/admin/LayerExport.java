package io.scopecast.core.admin;

import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import java.util.List;

/**
 * A layer and all its features, as they stood at {@code version}.
 *
 * @param cellLevel the S2 level of the cells into which the server divides scopes
 */
public record LayerExport(
    Version version, LayerInfo layer, List<Feature> features, int cellLevel) {}
