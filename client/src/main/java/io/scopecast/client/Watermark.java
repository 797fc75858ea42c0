package io.scopecast.client;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.log.Version;
import io.scopecast.core.report.ChangedPlaces;
import io.scopecast.core.report.Invalidation;
import io.scopecast.core.space.Space;
import io.scopecast.core.time.EventLoop;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one version at which everything in the cache is true, and how lately that version was known
 * to be the latest. It moves only by invalidations, so the cache cannot miss a change.
 */
final class Watermark {
  private final Space space;
  private final ScopeCache cache;
  private final ClientListener listener;
  private final Consumer<ChangedPlacesSince> onAdvance;
  private @Nullable Version version;
  private long vouchedAt = EventLoop.NEVER;

  /** What an advance of the watermark means for an answer from some earlier revision. */
  interface ChangedPlacesSince {
    ChangedPlaces since(long revision);
  }

  Watermark(
      Space space,
      ScopeCache cache,
      ClientListener listener,
      Consumer<ChangedPlacesSince> onAdvance) {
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

  /** Moves into the epoch of a new subscription. */
  void enter(long epoch, Invalidation invalidation) {
    if (version == null) {
      version = new Version(epoch, invalidation.revision());
    } else if (version.epoch() != epoch && invalidation instanceof Invalidation.Reset) {
      dropAll();
      version = new Version(epoch, invalidation.revision());
      vouchedAt = EventLoop.NEVER;
    } else {
      version = new Version(epoch, version.revision());
      advance(invalidation);
    }
  }

  void advance(Invalidation invalidation) {
    Version before = requireNonNull(version);
    if (invalidation.revision() <= before.revision()) {
      return;
    }
    // A reset is an invalidation that reaches back to no earlier revision.
    if (invalidation.from() > before.revision()) {
      dropAll();
      onAdvance.accept(since -> everywhere(since < invalidation.revision()));
    } else {
      listener.onInvalidated(cache.invalidate(invalidation.since(space, before.revision())));
      onAdvance.accept(
          since ->
              since < invalidation.revision()
                  ? invalidation.since(space, Math.max(since, before.revision()))
                  : everywhere(false));
    }
    version = new Version(before.epoch(), invalidation.revision());
  }

  /** Notes that no revision beyond the watermark existed at that time. */
  void vouch(long atNanos) {
    vouchedAt = Math.max(vouchedAt, atNanos);
  }

  private void dropAll() {
    cache.clear();
    listener.onReset();
  }

  private ChangedPlaces everywhere(boolean changed) {
    return layerId -> changed ? List.of(space.extent()) : List.of();
  }
}
