package io.scopecast.client;

import io.scopecast.core.protocol.CellDirectory;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.space.Space;
import io.scopecast.core.time.EventLoop;
import java.util.random.RandomGenerator;

/** What a client is made of, as its builder settled it. */
record Setup(
    Space space,
    CellDirectory cells,
    EventLoop loop,
    RandomGenerator random,
    ClientListener listener,
    LocationScheme locationScheme,
    long cacheBytes,
    long timeoutNanos) {}
