package io.scopecast.client.internal.cache;

import io.scopecast.core.internal.report.ChangedPlaces;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One move of the watermark, up to {@code revision}.
 *
 * @param interest the changes that it names; null for all
 * @param changes all that the move brought
 * @param changesSince what of that is news at some revision
 */
public record Advance(
    long revision,
    @Nullable Interest interest,
    ChangedPlaces changes,
    LongFunction<ChangedPlaces> changesSince) {
  /** A move that says nothing of what changed. */
  static Advance blind(long revision) {
    ChangedPlaces untold = layerId -> List.of();
    return new Advance(revision, Interest.NOTHING, untold, since -> untold);
  }

  /** The same move for what is known to be true at a revision within it. */
  public Advance from(long since) {
    return new Advance(revision, interest, changesSince.apply(since), changesSince);
  }

  /** Whether the entry is surely still true after the move. */
  public boolean spares(Space space, CacheEntry entry) {
    return !entry.mayBeAlteredBy(space, changes) && entry.isCoveredBy(space, interest);
  }

  /** The entry if the move spares it, or else its local part if it spares that. */
  @Nullable ScopedEntry survivorOf(Space space, ScopedEntry entry) {
    if (spares(space, entry)) {
      return entry;
    }
    ScopedEntry part = entry.localPart();
    return !part.equals(entry) && spares(space, part) ? part : null;
  }
}
