package io.scopecast.client;

import io.scopecast.core.protocol.CellApi;
import io.scopecast.core.space.Space;
import io.scopecast.core.time.EventLoop;
import java.util.random.RandomGenerator;

/** What a client is made of, as its builder settled it. */
record Setup(
    Space space,
    CellApi cells,
    EventLoop loop,
    RandomGenerator random,
    ClientListener listener,
    long cacheBytes,
    long timeoutNanos) {}
