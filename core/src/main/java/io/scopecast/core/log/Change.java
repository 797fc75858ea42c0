package io.scopecast.core.log;

/**
 * Says that a layer changed within {@code cover}. It names places and not features, because a new
 * site alters answers that never named it.
 *
 * @param revision the commit that made the change, or the last of several that were merged
 */
public record Change(int layerId, long revision, Cover cover) {}
