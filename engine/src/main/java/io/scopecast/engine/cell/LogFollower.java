package io.scopecast.engine.cell;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.time.Backoff;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.ClockSync;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.log.Lineage;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.protocol.LayerNames;
import io.scopecast.engine.protocol.LogUpdate;
import io.scopecast.engine.report.ChangeIndex;
import java.time.Duration;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an indexed copy of a data server's log, through any interruption. It runs on a loop of its
 * own, so that no commit holds up reports.
 */
final class LogFollower {
  /** The time that a call takes to start is added to the age of all that it vouches for. */
  private static final long SLOW_START_NANOS = Duration.ofMillis(200).toNanos();

  private static final long FIRST_RESYNC_NANOS = Duration.ofSeconds(5).toNanos();

  private final DataApi dataServer;
  private final EventLoop loop;
  private final int retainedRevisions;
  private final long patienceNanos;
  private final Backoff backoff;
  private final ViewsInUse views;
  private final Runnable onUpdate;
  private volatile @Nullable KnownLog known;
  private volatile @Nullable ScopecastException lastFailure;
  private @Nullable Call call;
  private Cancellable retry = Cancellable.NOTHING;
  private long resyncNanos = FIRST_RESYNC_NANOS;

  LogFollower(
      DataApi dataServer,
      EventLoop loop,
      CellSettings settings,
      RandomGenerator random,
      ViewsInUse views,
      Runnable onUpdate) {
    this.views = views;
    this.dataServer = dataServer;
    this.loop = loop;
    this.retainedRevisions = settings.retainedRevisions();
    this.patienceNanos = settings.patienceNanos();
    this.backoff = new Backoff(random::nextLong);
    this.onUpdate = onUpdate;
  }

  /** Null until the data server has first been heard. Any thread may ask. */
  @Nullable KnownLog known() {
    return known;
  }

  /** Why the last call ended, unless a later one has been heard from. */
  @Nullable ScopecastException lastFailure() {
    return lastFailure;
  }

  void start() {
    stop();
    Call next = new Call();
    call = next;
    KnownLog last = known;
    next.handle = dataServer.follow(last == null ? null : last.log().version(), next);
  }

  void stop() {
    retry.cancel();
    if (call != null) {
      call.handle.cancel();
      call = null;
    }
  }

  /** Replaces a call that has fallen silent, or whose clock sync has grown too loose. */
  void supervise() {
    long now = loop.nanoTime();
    if (call != null
        && (now - call.usefulAt > patienceNanos || now - call.startedAt > call.lifetimeNanos)) {
      start();
    }
  }

  /**
   * A first call is slow in a cold JVM, so it is soon replaced. On a link that stays slow, ever
   * later.
   */
  private long lifetimeAfter(long startNanos) {
    if (startNanos <= SLOW_START_NANOS) {
      resyncNanos = FIRST_RESYNC_NANOS;
      return ClockSync.LIFETIME_NANOS;
    }
    long lifetime = resyncNanos;
    resyncNanos = Math.min(ClockSync.LIFETIME_NANOS, 2 * resyncNanos);
    return lifetime;
  }

  private final class Call implements Sink<LogUpdate> {
    final long startedAt = loop.nanoTime();
    long usefulAt = startedAt;
    Cancellable handle = Cancellable.NOTHING;
    @Nullable ClockSync sync;
    long lifetimeNanos = ClockSync.LIFETIME_NANOS;
    LayerNames layers = LayerNames.NONE;

    @Override
    public void send(LogUpdate update) {
      whileCurrent(() -> apply(update));
    }

    @Override
    public void fail(ScopecastException failure) {
      whileCurrent(
          () -> {
            call = null;
            lastFailure = failure;
            retry = loop.schedule(backoff.nextNanos(), LogFollower.this::start);
          });
    }

    private void whileCurrent(Runnable task) {
      loop.execute(
          () -> {
            if (equals(call)) {
              task.run();
            }
          });
    }

    private void apply(LogUpdate update) {
      if (sync == null) {
        sync = new ClockSync(startedAt, update.clockNanos());
        lifetimeNanos = lifetimeAfter(loop.nanoTime() - startedAt);
        backoff.reset();
        lastFailure = null;
      }
      Lineage lineage =
          update.lineage() != null ? update.lineage() : requireNonNull(known).log().lineage();
      KnownLog base = baseOf(update, lineage);
      layers = requireNonNullElse(update.layers(), layers);
      long vouchedAt = sync.earliestLocal(update.vouchedAtNanos());
      // The index judges the features now, so the log need not keep them.
      List<Change> places = update.withoutFeatures().changes();
      ChangeLog log =
          base.log().in(lineage).extended(places, update.revision()).compacted(retainedRevisions);
      known =
          new KnownLog(
              base.index().extended(log, update.changes(), views.current()),
              Math.max(base.vouchedAtNanos(), vouchedAt),
              update.numberedAt(),
              layers);
      // A sync made over a slow start leaves every heartbeat looking old; a new call mends that.
      usefulAt =
          update.vouchedAtNanos() == EventLoop.NEVER
              ? loop.nanoTime()
              : Math.max(startedAt, vouchedAt);
      onUpdate.run();
    }

    /** The log that the update extends: ours if it continues ours, or else an empty one. */
    private KnownLog baseOf(LogUpdate update, Lineage lineage) {
      KnownLog last = known;
      return last != null
              && lineage.includes(last.log().version())
              && last.log().head() == update.from()
          ? last
          : new KnownLog(
              ChangeIndex.of(ChangeLog.startingAt(lineage, update.from())),
              EventLoop.NEVER,
              0,
              LayerNames.NONE);
    }
  }
}
