package io.scopecast.client;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.Version;
import io.scopecast.core.report.ChangedPlaces;
import io.scopecast.core.report.Invalidation;
import io.scopecast.core.space.Space;
import io.scopecast.core.time.EventLoop;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The one version at which everything in the cache is true, and how lately that version was known
 * to be the latest. It moves only by invalidations, so the cache cannot miss a change.
 */
final class Watermark {
  /**
   * One move of the watermark, up to {@code revision}.
   *
   * @param changes all that the move brought
   * @param changesSince what of that is news at some revision
   */
  record Advance(long revision, ChangedPlaces changes, LongFunction<ChangedPlaces> changesSince) {}

  private final Space space;
  private final ScopeCache cache;
  private final ClientListener listener;
  private final Consumer<Advance> onAdvance;
  private @Nullable Version version;
  private long vouchedAt = EventLoop.NEVER;

  /** For a cache read from disk: when the wall clock has it that it was vouched for. */
  private long reputedlyVouchedAt = EventLoop.NEVER;

  Watermark(Space space, ScopeCache cache, ClientListener listener, Consumer<Advance> onAdvance) {
    this.space = space;
    this.cache = cache;
    this.listener = listener;
    this.onAdvance = onAdvance;
  }

  /** Null until the first welcome. */
  @Nullable Version version() {
    return version;
  }

  long vouchedAt() {
    return vouchedAt;
  }

  long ageNanos(long now) {
    return now - (vouchedAt == EventLoop.NEVER ? reputedlyVouchedAt : vouchedAt);
  }

  /** Starts from a saved cache. Its age is told, but no bound on staleness relies on it. */
  void restore(Version saved, long reputedly) {
    version = saved;
    reputedlyVouchedAt = reputedly;
  }

  /** Moves into the epoch of a new subscription. */
  void enter(long epoch, Invalidation invalidation) {
    if (version == null) {
      version = new Version(epoch, invalidation.revision());
    } else if (version.epoch() != epoch && invalidation instanceof Invalidation.Reset) {
      reset(new Version(epoch, invalidation.revision()));
      vouchedAt = EventLoop.NEVER;
    } else {
      version = new Version(epoch, version.revision());
      advance(invalidation);
    }
  }

  void advance(Invalidation invalidation) {
    long before = requireNonNull(version).revision();
    if (invalidation.revision() <= before) {
      return;
    }
    Version after = new Version(version.epoch(), invalidation.revision());
    // A reset is an invalidation that reaches back to no earlier revision.
    if (invalidation.from() > before) {
      reset(after);
      return;
    }
    ChangedPlaces changes = invalidation.since(space, before);
    listener.onInvalidated(cache.invalidate(changes));
    version = after;
    onAdvance.accept(
        new Advance(
            after.revision(),
            changes,
            since -> since <= before ? changes : invalidation.since(space, since)));
  }

  /** Notes that no revision beyond the watermark existed at that time. */
  void vouch(long atNanos) {
    vouchedAt = Math.max(vouchedAt, atNanos);
  }

  private void reset(Version after) {
    cache.clear();
    listener.onReset();
    version = after;
    ChangedPlaces everywhere = layerId -> List.of(space.extent());
    onAdvance.accept(new Advance(after.revision(), everywhere, since -> everywhere));
  }
}
