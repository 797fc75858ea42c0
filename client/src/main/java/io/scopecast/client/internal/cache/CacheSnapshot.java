package io.scopecast.client.internal.cache;

import io.scopecast.core.Version;
import java.util.List;

/** All that is saved, taken under the client's lock and encoded outside it. */
record CacheSnapshot(
    Version version, long ageNanos, List<CacheEntry> entries, List<KnownCells.Known> cells) {}
