package io.scopecast.client.internal;

import io.scopecast.client.ClientListener;
import io.scopecast.client.cache.CacheCosts;
import io.scopecast.client.cache.EvictionPolicy;
import io.scopecast.client.cache.ScopeEncoding;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.space.Space;
import java.time.Instant;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * What a client is made of, as its builder settled it.
 *
 * @param broadcast whether it behaves as in the papers: it is always subscribed to its cell, hears
 *     of every change, and fetches ranges without a margin
 * @param wallClock only labels the fixes that come without a time
 */
public record Setup(
    Space space,
    CellDirectory cells,
    EventLoop loop,
    Executor callbacks,
    Random random,
    ClientListener listener,
    StalenessBound freshness,
    LocationScheme locationScheme,
    ScopeEncoding encoding,
    EvictionPolicy policy,
    CacheCosts costs,
    long cacheBytes,
    long timeoutNanos,
    boolean savesCache,
    boolean broadcast,
    Supplier<Instant> wallClock) {}
