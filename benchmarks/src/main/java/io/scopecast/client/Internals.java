package io.scopecast.client;

import io.grpc.ManagedChannel;
import io.scopecast.auth.Credentials;
import io.scopecast.client.internal.DeviceLoop;
import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.cache.ClientPosition;
import io.scopecast.client.internal.cache.KnownCells;
import io.scopecast.client.internal.cache.ScopeCache;
import io.scopecast.client.internal.cache.ScopedEntry;
import io.scopecast.client.internal.link.GrpcDirectory;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import io.scopecast.testkit.VirtualLoop;
import io.scopecast.wire.Channels;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/**
 * The parts of the client library that benchmarks time apart. It is in the library's package to
 * reach them.
 */
public final class Internals {
  private Internals() {}

  /** The loop and the clock that clients on real connections have. */
  public static EventLoop deviceLoop() {
    return DeviceLoop.SHARED;
  }

  /**
   * A cache with the defaults that these nearest answers just fill, and the way to put in another.
   */
  public static Consumer<ScopedAnswer> fullCache(Query query, List<ScopedAnswer> answers) {
    Motion motion = new Motion(Space.EARTH);
    KnownCells cells = new KnownCells();
    java.util.function.BiConsumer<ScopeCache, ScopedAnswer> insert =
        (cache, answer) -> {
          Position position = answer.features().get(0).position();
          motion.moveTo(position, Velocity.NONE, 0);
          ScopedEntry entry = new ScopedEntry(Space.EARTH, query, 1, answer, 0);
          cache.put(entry, new ClientPosition(position, cells));
          cache.onAccess(entry, 0);
        };
    ScopeCache roomy = new ScopeCache(setup(1L << 40), motion, entry -> {});
    answers.forEach(answer -> insert.accept(roomy, answer));
    ScopeCache full = new ScopeCache(setup(roomy.bytes()), motion, entry -> {});
    answers.forEach(answer -> insert.accept(full, answer));
    return answer -> insert.accept(full, answer);
  }

  private static Setup setup(long cacheBytes) {
    VirtualLoop loop = new VirtualLoop();
    CellDirectory none =
        new GrpcDirectory(
            "localhost:1",
            address -> Channels.open(address, Credentials.NONE),
            ManagedChannel::shutdownNow,
            new ClientListener() {});
    return Scopecast.builder()
        .cacheBytes(cacheBytes)
        .setup(Space.EARTH, none, loop, loop, new Random(1));
  }
}
