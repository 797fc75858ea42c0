package io.scopecast.client;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import java.util.List;

/**
 * What a query comes to at a position, at the watermark. See {@link Answer}.
 *
 * @param source an entry that it came from
 */
record Found(
    List<Feature> features, Scope scope, Position position, List<Box> missing, CacheEntry source) {}
