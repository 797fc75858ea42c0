package io.scopecast.engine.layer;

import static java.util.Objects.requireNonNull;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.query.Filter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Indexes of the points that pass a filter, for the filters in use. A filter gets one once its
 * searches have cost a good part of what building it does, so users declare nothing. An edit only
 * leaves a note, and an index catches up on the notes when it is next wanted. All revisions of a
 * layer share the indexes.
 */
final class FilteredIndexes {
  private static final int MAX_FILTERS = 256;

  /** An index that is more changed features behind than this is dropped. */
  private static final int MAX_LAG = 4_096;

  /** A site, and its share of the tree. */
  private static final int BYTES_PER_SITE = 96;

  private static final int BYTES_PER_INDEX = 512;
  private static final int STEPS_TO_EDIT_ONE = 128;

  /**
   * One revision of the layer, with the edit that made it. Links lead forward, so old ones are let
   * go.
   */
  private static final class Revision {
    /** How many features all edits up to this one have changed. */
    final long changed;

    final List<Feature> removed;
    final List<Feature> added;

    /** An edit whose commit failed is replaced here by the next. */
    volatile @Nullable Revision next;

    Revision(long changed, List<Feature> removed, List<Feature> added) {
      this.changed = changed;
      this.removed = removed;
      this.added = added;
    }
  }

  private record Built(Revision at, PointIndex index) {}

  /** What is known of one filter. */
  private static final class Use {
    /** The features that searches have tested for want of an index. Threads may lose counts. */
    long tested;

    volatile ScopeMemory.@Nullable Slot<Built> slot;

    @Nullable Built built() {
      ScopeMemory.Slot<Built> held = slot;
      return held == null ? null : held.use();
    }
  }

  /** Ends a search that would be quicker with an index, even one that has yet to be built. */
  private static final class IndexDue extends RuntimeException {
    private static final long serialVersionUID = 1;

    IndexDue() {
      super(null, null, false, false);
    }
  }

  /** A search of an index, among the sites that pass a test. */
  interface Search {
    /** The test is null if all sites count. */
    ScopedAnswer in(PointIndex index, @Nullable Predicate<Feature> passes);
  }

  private final ScopeMemory memory;
  private final Cache<Filter, Use> uses;
  private final Revision revision;

  FilteredIndexes(ScopeMemory memory) {
    this(
        memory,
        CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumSize(MAX_FILTERS)
            .<Filter, Use>removalListener(
                gone -> replace(memory, requireNonNull(gone.getValue()), null))
            .build(),
        new Revision(0, List.of(), List.of()));
  }

  private FilteredIndexes(ScopeMemory memory, Cache<Filter, Use> uses, Revision revision) {
    this.memory = memory;
    this.uses = uses;
    this.revision = revision;
  }

  /** Runs the search in the filter's index if that pays, and otherwise in the whole layer. */
  ScopedAnswer search(PointIndex whole, Filter filter, Effort effort, Search search) {
    Use known = uses.getIfPresent(filter);
    Use use = known != null ? known : uses.asMap().computeIfAbsent(filter, unknown -> new Use());
    Built built = use.built();
    if (built != null && built.at().changed > revision.changed) {
      // A later revision has been published since this query began.
      return search.in(whole, effort.testing(filter));
    }
    PointIndex index = built == null ? null : caughtUp(use, built, filter, effort);
    if (index != null) {
      return search.in(index, null);
    }
    Predicate<Feature> passes = effort.sifting(filter);
    int due = whole.sites().size() / 4;
    try {
      return search.in(
          whole,
          feature -> {
            if (++use.tested > due) {
              throw new IndexDue();
            }
            return passes.test(feature);
          });
    } catch (IndexDue e) {
      index = build(whole, use, passes, effort);
      return index != null ? search.in(index, null) : search.in(whole, passes);
    }
  }

  FilteredIndexes after(List<Feature> removed, List<Feature> added) {
    int count = removed.size() + added.size();
    if (count > MAX_LAG) {
      forgetAll();
      return new FilteredIndexes(memory);
    }
    Revision next = new Revision(revision.changed + Math.max(1, count), removed, added);
    revision.next = next;
    for (Use use : uses.asMap().values()) {
      ScopeMemory.Slot<Built> slot = use.slot;
      Built built = slot == null ? null : slot.peek();
      if (built != null && next.changed - built.at().changed > MAX_LAG) {
        replace(memory, use, null);
      }
    }
    return new FilteredIndexes(memory, uses, next);
  }

  void forgetAll() {
    for (Use use : uses.asMap().values()) {
      Built built = use.built();
      if (built != null) {
        built.index().forgetAnswers();
      }
    }
    uses.invalidateAll();
  }

  /** Null if this revision does not descend from the index's. */
  private @Nullable PointIndex caughtUp(Use use, Built built, Filter filter, Effort effort) {
    if (built.at().equals(revision)) {
      return built.index();
    }
    Predicate<Feature> passes = effort.testing(filter);
    PointIndex index = built.index();
    for (Revision at = built.at().next;
        at != null && at.changed <= revision.changed;
        at = at.next) {
      List<Feature> removed = at.removed.stream().filter(passes).toList();
      List<Feature> added = at.added.stream().filter(passes).toList();
      if (!removed.isEmpty() || !added.isEmpty()) {
        effort.spend(STEPS_TO_EDIT_ONE * (removed.size() + added.size()));
        index = index.edited(removed, added);
      }
      if (at.equals(revision)) {
        replace(memory, use, new Built(revision, index));
        return index;
      }
    }
    return null;
  }

  /** Null if the index would take too much of the memory. */
  private @Nullable PointIndex build(
      PointIndex whole, Use use, Predicate<Feature> passes, Effort effort) {
    effort.beginLongStep();
    List<Site> passing = new ArrayList<>();
    for (Site site : whole.sites().items()) {
      if (passes.test(site.feature())) {
        passing.add(site.copy());
      }
    }
    if ((long) BYTES_PER_SITE * passing.size() > memory.maxBytes() / 4) {
      // So many pass that searches are mostly quick without it.
      use.tested = -16L * whole.sites().size();
      return null;
    }
    use.tested = 0;
    PointIndex index =
        new PointIndex(
            whole.space(), BoxTree.of(passing), new VoronoiCache(whole.space(), memory), null);
    replace(memory, use, new Built(revision, index));
    return index;
  }

  private static void replace(ScopeMemory memory, Use use, @Nullable Built built) {
    synchronized (use) {
      if (use.slot != null) {
        memory.forget(use.slot);
      }
      use.slot =
          built == null
              ? null
              : memory.keep(
                  built, BYTES_PER_INDEX + (long) BYTES_PER_SITE * built.index().sites().size());
    }
  }
}
