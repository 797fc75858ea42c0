package io.scopecast.core.protocol;

import io.scopecast.core.log.Version;
import io.scopecast.core.query.ScopedAnswer;
import io.scopecast.core.report.Invalidation;
import org.jspecify.annotations.Nullable;

/**
 * An answer at one version of the data.
 *
 * @param layerId how reports name the layer
 * @param ageNanos how long before answering the server last knew this version to be the latest
 * @param catchUp what changed since the version in the request, if it gave one
 */
public record QueryReply(
    int layerId,
    ScopedAnswer answer,
    Version version,
    long ageNanos,
    @Nullable Invalidation catchUp) {
  public QueryReply withCatchUp(Invalidation changes) {
    return new QueryReply(layerId, answer, version, ageNanos, changes);
  }
}
