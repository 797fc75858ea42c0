package io.scopecast.client.internal.fence;

import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;

/**
 * The entering or leaving of a zone, somewhere on the way to a fix.
 *
 * @param moment where the way meets the threshold, or else the fix
 * @param isShownByFix whether the fix itself shows it, which it does not for a zone that was only
 *     crossed
 */
record Passage(
    Feature zone,
    boolean enters,
    double share,
    Moment moment,
    Version version,
    boolean isShownByFix) {}
