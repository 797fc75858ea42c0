package io.scopecast.client;

import io.grpc.ManagedChannel;
import io.scopecast.auth.Credentials;
import io.scopecast.client.cache.CacheCosts;
import io.scopecast.client.cache.Encodings;
import io.scopecast.client.cache.EvictionPolicy;
import io.scopecast.client.cache.Policies;
import io.scopecast.client.cache.ScopeEncoding;
import io.scopecast.client.internal.Callbacks;
import io.scopecast.client.internal.DeviceLoop;
import io.scopecast.client.internal.Futures;
import io.scopecast.client.internal.GuardedListener;
import io.scopecast.client.internal.LockedLoop;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.cache.CacheKeeper;
import io.scopecast.client.internal.call.Purpose;
import io.scopecast.client.internal.call.Resolver;
import io.scopecast.client.internal.call.Switchboard;
import io.scopecast.client.internal.fence.Thresholds;
import io.scopecast.client.internal.link.GrpcDirectory;
import io.scopecast.core.Internal;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.geometry.Place;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import io.scopecast.wire.Channels;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One moving client. It answers from its cache while it stays within a scope and the data there
 * stays the same, and asks a server otherwise. Any number of threads may share it.
 *
 * <pre>{@code
 * try (var client = Scopecast.connect("localhost:9000")) {
 *   client.moveTo(Position.ofLonLat(-122.41, 37.77));
 *   Answer airport = client.nearest("airports");
 * }
 * }</pre>
 *
 * <p>An answer is for where the client is when the answer is given, and its revision is never below
 * that of an earlier answer, unless the server's store was restored from a backup. A query that
 * fails throws, or completes with, a {@link ScopecastException}.
 */
public final class Scopecast implements AutoCloseable {

  private final Object lock = new Object();
  private final Setup setup;
  private final Switchboard switchboard;
  private final Resolver resolver;

  private final @Nullable CacheKeeper keeper;
  private final Runnable releaseTransport;

  private Scopecast(Setup setup, @Nullable Path cacheFile, Runnable releaseTransport) {
    this.setup = setup;
    this.switchboard = new Switchboard(setup, new LockedLoop(setup.loop(), lock));
    this.resolver = switchboard.resolver();

    this.keeper =
        cacheFile == null
            ? null
            : new CacheKeeper(setup, switchboard.cacheState(), lock, cacheFile);
    this.releaseTransport = releaseTransport;
  }

  /** A client with the default settings. It connects at the first query. */
  public static Scopecast connect(String address) {
    return builder().connect(address);
  }

  public static Builder builder() {
    return new Builder();
  }

  /**
   * Tells the client where it is. This never blocks. Only a client that is subscribed may send
   * anything for it.
   */
  public void moveTo(Position position) {
    move(position, null);
  }

  /**
   * For a client that knows its velocity, which is otherwise worked out from its last two moves.
   */
  public void moveTo(Position position, Velocity velocity) {
    move(position, velocity);
  }

  /** For a client with a geofence, which goes by each fix's own time and accuracy. */
  public void moveTo(Fix fix) {
    synchronized (lock) {
      switchboard.moveTo(fix.position(), null, fix);
    }
  }

  /** The closest feature of a layer of points or zones. */
  public Answer nearest(String layer) {
    return ask(Query.nearest(layer));
  }

  /** The zones of a layer that the client is in. */
  public Answer zones(String layer) {
    return ask(Query.zones(layer));
  }

  /** The value that a layer of cell values has in the client's cell. */
  public Answer value(String layer) {
    return ask(Query.value(layer));
  }

  public Answer ask(Query query) {
    return ask(query, setup.freshness());
  }

  public Answer ask(Query query, Freshness freshness) {
    return ask(query, freshness.bound);
  }

  private Answer ask(Query query, StalenessBound bound) {
    CompletableFuture<Answer> result;
    synchronized (lock) {
      Answer cached = resolver.fromCache(query, bound);
      if (cached != null) {
        return cached;
      }
      result = resolver.ask(query, bound, Purpose.CALL, null);
    }
    return Futures.await(result);
  }

  public CompletableFuture<Answer> askAsync(Query query) {
    return askAsync(query, setup.freshness());
  }

  /** The future of a cached answer is already complete. */
  public CompletableFuture<Answer> askAsync(Query query, Freshness freshness) {
    return askAsync(query, freshness.bound);
  }

  private CompletableFuture<Answer> askAsync(Query query, StalenessBound bound) {
    synchronized (lock) {
      Answer cached = resolver.fromCache(query, bound);
      return cached != null
          ? CompletableFuture.completedFuture(cached)
          : start(query, bound, Purpose.CALL, null);
    }
  }

  /** The answer to a query, how long it will last at the client's velocity, and what comes next. */
  public CompletableFuture<Forecast> forecast(Query.Nearest query) {
    Velocity velocity;
    synchronized (lock) {
      velocity = switchboard.velocity();
    }
    Function<Position, CompletableFuture<Answer>> askAt =
        at -> start(query, setup.freshness(), Purpose.LOOK_AHEAD, at);
    return start(query, setup.freshness(), Purpose.CALL_FOR_SCOPE, null)
        .thenCompose(answer -> Forecast.of(setup.space(), answer, velocity, askAt));
  }

  public Watch watch(Query query, Watch.Listener listener) {
    return watch(query, new Freshness(setup.freshness()), listener);
  }

  /**
   * Tells the listener the answer now, and again whenever a move or an edit changes it. A nearest
   * query also fetches the next answers along the heading before they are needed.
   */
  public Watch watch(Query query, Freshness freshness, Watch.Listener listener) {
    synchronized (lock) {
      return switchboard.watch(query, freshness.bound, listener);
    }
  }

  public GeofenceWatch watch(Geofence fence, Geofence.Listener listener) {
    return watch(fence, new Freshness(setup.freshness()), listener);
  }

  /**
   * Tells the listener when the client enters a zone, has stayed in it, or leaves it. The client
   * decides that for itself, from the borders around it. A fix that cannot be judged as freshly as
   * asked waits until it can.
   */
  public GeofenceWatch watch(Geofence fence, Freshness freshness, Geofence.Listener listener) {
    synchronized (lock) {
      return switchboard.watch(fence, freshness.bound, listener);
    }
  }

  /**
   * Fills the cache, so that the query can be answered offline anywhere in a place or within a
   * margin of it. The future fails with {@code RESOURCE_EXHAUSTED} if that does not fit in the
   * cache.
   *
   * @param place a route as a {@code Line}, an {@code Area}, or a position
   */
  public CompletableFuture<Void> prefetch(Query query, Shape place, double marginMeters) {

    Place region = Place.of(setup.space(), place, marginMeters);
    synchronized (lock) {
      return Futures.completedOn(setup.callbacks(), switchboard.prefetch(query, region));
    }
  }

  /** The same for a geofence, which can then be watched with {@link Freshness#OFFLINE}. */
  public CompletableFuture<Void> prefetch(Geofence fence, Shape place, double marginMeters) {
    return prefetch(Thresholds.vicinityOf(fence), place, marginMeters);
  }

  /** Saves the cache to its file now. That also happens every 30 seconds, and on {@link #close}. */
  public void saveCache() {
    if (keeper == null) {
      throw new IllegalStateException("the client was built without a cacheFile");
    }
    keeper.save();
  }

  /** Stops all traffic, as when the radio is switched off. The cache is kept. */
  public void goOffline() {
    synchronized (lock) {
      switchboard.setOnline(false);
    }
  }

  /** Lets the client use the network again. Watches and waiting calls carry on at once. */
  public void goOnline() {
    synchronized (lock) {
      switchboard.setOnline(true);
    }
  }

  /** The memory that the cache takes up, bookkeeping included. */
  public long cacheBytes() {
    synchronized (lock) {
      return switchboard.cacheBytes();
    }
  }

  /** Fails the queries that are still waiting, and disconnects. */
  @Override
  public void close() {
    synchronized (lock) {
      switchboard.close();
    }
    releaseTransport.run();
    if (keeper != null) {
      keeper.close();
    }
  }

  private void move(Position position, @Nullable Velocity velocity) {
    synchronized (lock) {
      switchboard.moveTo(position, velocity, null);
    }
  }

  private CompletableFuture<Answer> start(
      Query query, StalenessBound freshness, Purpose purpose, @Nullable Position at) {
    synchronized (lock) {
      return Futures.completedOn(setup.callbacks(), resolver.ask(query, freshness, purpose, at));
    }
  }

  /** Settings for any number of clients. */
  public static final class Builder {
    private long cacheBytes = 4 << 20;
    private StalenessBound freshness = StalenessBound.DEFAULT;
    private Duration timeout = Duration.ofSeconds(10);
    private ClientListener listener = new ClientListener() {};

    private LocationScheme locationScheme = LocationScheme.AUTO;

    private ScopeEncoding encoding = Encodings.SHARED;
    private EvictionPolicy policy = Policies.AUTO;
    private CacheCosts costs = CacheCosts.heap();
    private @Nullable Path cacheFile;

    private Credentials credentials = Credentials.NONE;
    private @Nullable Executor executor;
    private boolean broadcast;

    private Builder() {}

    /** The token and the TLS settings for connections that the client opens; none by default. */
    public Builder credentials(Credentials credentials) {
      this.credentials = credentials;
      return this;
    }

    /** How much of each scope the cache keeps; {@link Encodings#SHARED} by default. */
    public Builder encoding(ScopeEncoding encoding) {
      this.encoding = encoding;
      return this;
    }

    /** What a full cache gives up; {@link Policies#AUTO} by default. */
    public Builder policy(EvictionPolicy policy) {
      this.policy = policy;
      return this;
    }

    /** How the cache counts bytes; as the heap does by default. */
    @Internal
    public Builder costs(CacheCosts costs) {
      this.costs = costs;
      return this;
    }

    /** A file that keeps the cache through a restart. Each client needs its own. */
    public Builder cacheFile(Path file) {
      this.cacheFile = file;
      return this;
    }

    /** How cached cell values are validated; {@link LocationScheme#AUTO} by default. */
    public Builder locationScheme(LocationScheme scheme) {
      this.locationScheme = scheme;
      return this;
    }

    /** The cache's budget; 4 MiB by default. Zero turns it off. */
    public Builder cacheBytes(long bytes) {
      if (bytes < 0) {
        throw new IllegalArgumentException("the cache size must not be negative");
      }
      this.cacheBytes = bytes;
      return this;
    }

    /**
     * For queries that name none; bounded by five seconds by default. A longer bound takes fewer
     * checks and reports.
     */
    public Builder freshness(Freshness freshness) {
      this.freshness = freshness.bound;
      return this;
    }

    /** How long a query may take, retries included; ten seconds by default. */
    public Builder timeout(Duration timeout) {
      if (timeout.toMillis() < 1) {
        throw new IllegalArgumentException("the timeout must be 1 ms or more");
      }
      this.timeout = timeout;
      return this;
    }

    public Builder listener(ClientListener listener) {
      this.listener = new GuardedListener(listener);
      return this;
    }

    /**
     * Runs the listeners of watches, completes futures, and saves the cache. By default that is a
     * pool of up to 64 threads that all clients share.
     */
    public Builder executor(Executor executor) {
      this.executor = executor;
      return this;
    }

    /**
     * Makes clients behave as in the papers: always subscribed to their cell, hearing of every
     * change, and fetching ranges without a margin.
     */
    @Internal
    public Builder broadcast() {
      this.broadcast = true;
      return this;
    }

    /**
     * A client on connections of its own.
     *
     * @param addresses the {@code host:port} of any cell service, or several separated by commas
     */
    public Scopecast connect(String addresses) {

      return overGrpc(
          new GrpcDirectory(
              addresses, Channels.quietOpener(credentials), ManagedChannel::shutdownNow, listener));
    }

    /** A client on channels that stay the caller's, and that many clients may share. */
    public Scopecast connect(String addresses, Function<String, ManagedChannel> channelTo) {
      return overGrpc(new GrpcDirectory(addresses, channelTo, channel -> {}, listener));
    }

    /** A client with its transport, clock and randomness supplied, for tests and simulations. */
    @Internal
    public Scopecast simulate(Space space, CellDirectory cells, EventLoop loop, Random random) {
      return new Scopecast(setup(space, cells, loop, loop, random), cacheFile, () -> {});
    }

    private Scopecast overGrpc(GrpcDirectory cells) {
      Setup setup = setup(Space.EARTH, cells, DeviceLoop.SHARED, Callbacks.SHARED, new Random());
      return new Scopecast(setup, cacheFile, cells::close);
    }

    Setup setup(
        Space space, CellDirectory cells, EventLoop loop, Executor callbacks, Random random) {
      return new Setup(
          space,
          cells,
          loop,
          executor == null ? callbacks : Callbacks.through(executor, callbacks, listener),
          random,
          listener,
          freshness,
          locationScheme,
          encoding,
          policy,
          costs,
          cacheBytes,
          timeout.toNanos(),
          cacheFile != null,
          broadcast,
          DeviceLoop.wallClockOf(loop));
    }
  }
}
