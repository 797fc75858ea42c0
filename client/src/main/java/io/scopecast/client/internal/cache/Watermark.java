package io.scopecast.client.internal.cache;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.ClientListener;
import io.scopecast.core.Version;
import io.scopecast.core.internal.report.ChangedPlaces;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.space.Space;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one version at which all current entries of the cache are true, and how lately that version
 * was known to be the latest. It moves only by invalidations, so the cache cannot miss a change.
 */
public final class Watermark {

  private final Space space;
  private final ScopeCache cache;
  private final ClientListener listener;
  private final Consumer<Advance> onAdvance;
  private @Nullable Version version;
  private long vouchedAt = EventLoop.NEVER;

  /** For a cache read from disk: when the wall clock has it that it was vouched for. */
  private long reputedlyVouchedAt = EventLoop.NEVER;

  public Watermark(
      Space space, ScopeCache cache, ClientListener listener, Consumer<Advance> onAdvance) {
    this.space = space;
    this.cache = cache;
    this.listener = listener;
    this.onAdvance = onAdvance;
  }

  /** Null until a server has first been heard. */
  public @Nullable Version version() {
    return version;
  }

  public long vouchedAt() {
    return vouchedAt;
  }

  public long ageNanos(long now) {
    return now - (vouchedAt == EventLoop.NEVER ? reputedlyVouchedAt : vouchedAt);
  }

  /** Starts from a saved cache. Its age is told, but no bound on staleness relies on it. */
  void restore(Version saved, long reputedly) {
    version = saved;
    reputedlyVouchedAt = reputedly;
  }

  /** Takes the version of the first thing that a server says. */
  public void start(Version first) {
    version = first;
    onAdvance.accept(Advance.blind(first.revision()));
  }

  /** Moves into the epoch of a new subscription. */
  public void enter(long epoch, Invalidation invalidation, @Nullable Interest interest) {
    if (version == null) {
      start(new Version(epoch, invalidation.revision()));
    } else if (version.epoch() != epoch && invalidation instanceof Invalidation.Reset) {
      reset(new Version(epoch, invalidation.revision()));
      vouchedAt = EventLoop.NEVER;
    } else {
      version = new Version(epoch, version.revision());
      advance(invalidation, interest);
    }
  }

  /** Applies an invalidation that was made for an interest, or for all changes if that is null. */
  public void advance(Invalidation invalidation, @Nullable Interest interest) {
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
    Advance advance =
        new Advance(
            after.revision(),
            interest,
            changes,
            since -> since <= before ? changes : invalidation.since(space, since));
    listener.onInvalidated(cache.advance(advance));
    version = after;
    onAdvance.accept(advance);
  }

  /** Notes that no revision beyond the watermark existed at that time. */
  public void vouch(long atNanos) {
    vouchedAt = Math.max(vouchedAt, atNanos);
  }

  private void reset(Version after) {
    Advance advance = Advance.blind(after.revision());
    cache.advance(advance);
    listener.onReset();
    version = after;
    onAdvance.accept(advance);
  }
}
