package io.scopecast.core.protocol;

import io.scopecast.core.log.Version;
import io.scopecast.core.space.Position;
import org.jspecify.annotations.Nullable;

/**
 * Asks for the reports of the cell at a position.
 *
 * @param since the version of the client's cache, or null if it is new
 */
public record Subscription(Position position, @Nullable Version since) {}
