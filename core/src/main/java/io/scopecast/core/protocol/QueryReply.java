package io.scopecast.core.protocol;

import io.scopecast.core.Version;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.query.ScopedAnswer;
import io.scopecast.core.report.Invalidation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An answer at one version of the data.
 *
 * @param layerId how reports name the layer
 * @param pages for a range query, in place of {@code answer}: one for each of its first parts
 * @param ageNanos how long before answering the server last knew this version to be the latest
 * @param catchUp what changed since the version in the request, if it gave one
 */
public record QueryReply(
    int layerId,
    ScopedAnswer answer,
    List<RangeFetch.Page> pages,
    Version version,
    long ageNanos,
    @Nullable Invalidation catchUp) {
  public QueryReply withCatchUp(Invalidation changes) {
    return new QueryReply(layerId, answer, pages, version, ageNanos, changes);
  }
}
