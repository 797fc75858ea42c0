package io.scopecast.client.internal.call;

import io.scopecast.client.Geofence;
import io.scopecast.client.GeofenceWatch;
import io.scopecast.client.Watch;
import io.scopecast.client.internal.Dependency;
import io.scopecast.client.internal.LockedLoop;
import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Savings;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.cache.Advance;
import io.scopecast.client.internal.cache.CacheEntry;
import io.scopecast.client.internal.cache.CacheState;
import io.scopecast.client.internal.cache.ScopeCache;
import io.scopecast.client.internal.cache.Watermark;
import io.scopecast.client.internal.link.Attachment;
import io.scopecast.client.internal.link.Demand;
import io.scopecast.client.internal.link.Interests;
import io.scopecast.client.internal.link.Link;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.geometry.Place;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts the parts of a client together, and passes the news of each to the others. Callers hold the
 * client's lock.
 */
public final class Switchboard implements Attachment.Observer, Link.Observer, Interests.Dependents {
  private final Setup setup;
  private final LockedLoop loop;
  private final Motion motion;
  private final ScopeCache cache;
  private final Watermark watermark;
  private final Link link;
  private final Attachment attachment;
  private final Resolver resolver;
  private final Watches watches;

  public Switchboard(Setup setup, LockedLoop loop) {
    this.setup = setup;
    this.loop = loop;
    this.motion = new Motion(setup.space());
    Savings savings = new Savings();
    Interests interests = new Interests(setup, motion, savings, this);
    this.cache = new ScopeCache(setup, motion, interests::require);
    this.watermark = new Watermark(setup.space(), cache, setup.listener(), this::onAdvance);
    this.link = new Link(setup, loop, this);
    Attachment.Parts parts =
        new Attachment.Parts(
            motion, watermark, link, new Demand(setup, savings), interests, savings);
    this.attachment = new Attachment(setup, loop, parts, this);
    this.resolver = new Resolver(setup, loop, parts, attachment, cache, this::onProgress);
    this.watches = new Watches(new Watcher.Shared(setup, loop, parts, attachment, resolver::start));
  }

  public Resolver resolver() {
    return resolver;
  }

  /** The fix is null if the application gave only the position. */
  public void moveTo(Position position, @Nullable Velocity velocity, @Nullable Fix fix) {
    resolver.checkOpen();
    setup.space().check(position);
    motion.moveTo(position, velocity, loop.nanoTime());
    motion.describe(fix);
    attachment.onMove();
    watches.onMove();
  }

  public Watch watch(Query query, StalenessBound freshness, Watch.Listener listener) {
    resolver.checkOpen();
    return watches.add(shared -> new WatchedQuery(shared, query, freshness, listener));
  }

  public GeofenceWatch watch(Geofence fence, StalenessBound freshness, Geofence.Listener listener) {
    resolver.checkOpen();
    return watches.add(shared -> new WatchedFence(shared, fence, freshness, listener));
  }

  /** The result is completed under the lock, perhaps before this returns. */
  public CompletableFuture<Void> prefetch(Query query, Place region) {
    resolver.checkOpen();
    resolver.onOfflineUse();
    return new Prefetch(
            setup,
            cache,
            attachment.locate(motion.position()).cells(),
            resolver::start,
            query,
            region)
        .start();
  }

  public Velocity velocity() {
    return motion.velocity();
  }

  public CacheState cacheState() {
    return new CacheState(cache, watermark, attachment.knownCells());
  }

  public long cacheBytes() {
    return cache.bytes();
  }

  public void setOnline(boolean online) {
    resolver.checkOpen();
    link.setOnline(online);
    resolver.onOfflineUse();
    onProgress();
  }

  public void close() {
    watches.close();
    link.setOnline(false);
    resolver.close();
  }

  @Override
  public void onDetached(boolean handingOff) {
    resolver.withdrawAll(handingOff);
    if (handingOff && setup.locationScheme() == LocationScheme.NSI) {
      cache.clear();
    }
  }

  @Override
  public void onDown() {
    attachment.stop();
    onDetached(false);
  }

  @Override
  public void onChange() {
    onProgress();
  }

  @Override
  public void onRefused(ScopecastException refusal) {
    watches.fail(refusal);
    resolver.failAll(refusal.code(), refusal.getMessage());
  }

  @Override
  public Stream<CacheEntry> entries() {
    return Stream.concat(cache.oldestFirst().stream(), resolver.dependencies());
  }

  @Override
  public Stream<Dependency> watched() {
    return watches.dependencies();
  }

  @Override
  public boolean wantsScopeNumbers() {
    return setup.locationScheme() == LocationScheme.ISI || cache.needsScopeNumbers();
  }

  @Override
  public void onProgress() {
    resolver.advanceAll();
    watches.refresh();
    attachment.review();
  }

  private void onAdvance(Advance advance) {
    resolver.onAdvance(advance);
  }
}
