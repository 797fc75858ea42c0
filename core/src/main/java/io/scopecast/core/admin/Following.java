package io.scopecast.core.admin;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a layer follows a table or a feed.
 *
 * @param source its address, without any secrets
 * @param age how long ago the layer was last known to equal its source; null if it never was
 * @param active whether a follower is running
 */
public record Following(String source, @Nullable Duration age, boolean active) {}
