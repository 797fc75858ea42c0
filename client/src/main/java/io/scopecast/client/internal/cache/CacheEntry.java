package io.scopecast.client.internal.cache;

import io.scopecast.client.cache.CachedAnswer;
import io.scopecast.client.internal.Dependency;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.internal.report.ChangedPlaces;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a cache holds: a scoped answer, or a segment of a range. */
public abstract sealed class CacheEntry implements BoxTree.Item permits ScopedEntry, Segment {
  public final int layerId;

  // The cache's bookkeeping.
  long bytes;
  long lastUsed;
  int slot = -1;
  @Nullable CacheEntry older;
  @Nullable CacheEntry newer;
  AccessStatistics.@Nullable Accesses accesses;

  /** The last interest that was found to cover it. Most reports come with the same one. */
  private @Nullable Interest coveredBy;

  CacheEntry(int layerId) {
    this.layerId = layerId;
  }

  /** What it takes in the cache. */
  public long bytes() {
    return bytes;
  }

  public boolean isCached() {
    return slot >= 0;
  }

  /** Whether invalidations that are made for the interest name every change that can alter it. */
  @SuppressWarnings("ReferenceEquality")
  public boolean isCoveredBy(Space space, @Nullable Interest interest) {
    if (interest != coveredBy && !dependency().isCoveredBy(space, interest, false)) {
      return false;
    }
    coveredBy = interest;
    return true;
  }

  /** The part that is worth keeping true, where all of it would depend on changes far away. */
  public CacheEntry localPart() {
    return this;
  }

  public abstract Dependency dependency();

  boolean mayBeAlteredBy(Space space, ChangedPlaces changed) {
    List<Box> boxes = changed.in(layerId);
    for (int i = 0; i < boxes.size(); i++) {
      if (mayBeAlteredBy(space, boxes.get(i))) {
        return true;
      }
    }
    return false;
  }

  abstract boolean mayBeAlteredBy(Space space, Box changed);

  abstract Query query();

  /** Entries with equal keys are searched together. */
  abstract Object indexKey();

  abstract List<Feature> features();

  abstract double area(Space space);

  abstract Position center(Space space);

  /** As in {@link CachedAnswer#distance}. */
  abstract Position referencePoint(Space space, Position from);

  abstract double distanceToScope(Space space, Position from);
}
