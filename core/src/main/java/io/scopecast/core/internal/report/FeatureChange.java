package io.scopecast.core.internal.report;

import io.scopecast.core.feature.Feature;
import org.jspecify.annotations.Nullable;

/**
 * What one commit did to one feature: enough to tell which filters and projections it matters to.
 *
 * @param cover where the feature was, and where it is
 * @param before without its shape; null if the feature is new
 * @param after without its shape; null if the feature was deleted
 * @param moved whether its shape changed
 */
public record FeatureChange(
    Cover cover, @Nullable Feature before, @Nullable Feature after, boolean moved) {}
