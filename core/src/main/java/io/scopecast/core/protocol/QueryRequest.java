package io.scopecast.core.protocol;

import io.scopecast.core.log.Version;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import org.jspecify.annotations.Nullable;

/**
 * A query at a position.
 *
 * @param since the version of the client's cache, or null if it keeps none. The reply is at this
 *     version or later, and tells what changed in between.
 */
public record QueryRequest(Query query, Position position, @Nullable Version since) {}
