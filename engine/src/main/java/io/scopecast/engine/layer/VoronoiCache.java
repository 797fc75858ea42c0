package io.scopecast.engine.layer;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.NearestAnswers;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Voronoi regions that a point layer has worked out. Each is kept on its closest site, where
 * all revisions share it. An edit only notes its places, and a region is held against the places
 * noted since it was last used.
 */
final class VoronoiCache {

  private static final int MAX_REGIONS_PER_SITE = 32;

  /** Holding a region against more places than this takes longer than working it out again. */
  private static final int MAX_PLACES = 1_024;

  /** A region, and the stamp of the last edit that is known to have spared it. */
  static final class Remembered {
    private final ScopeMemory.Slot<ScopedAnswer> slot;
    private volatile long checkedAt;

    /** The site's next older region, which is for other members or another k. */
    private volatile @Nullable Remembered older;

    private Remembered(
        ScopeMemory.Slot<ScopedAnswer> slot, long checkedAt, @Nullable Remembered older) {
      this.slot = slot;
      this.checkedAt = checkedAt;
      this.older = older;
    }

    private boolean isFor(List<Site> members) {
      ScopedAnswer answer = slot.peek();
      if (answer == null || answer.features().size() != members.size()) {
        return false;
      }
      // The first member is the site that it is kept on.
      for (int i = 1; i < members.size(); i++) {
        if (!holds(answer.features(), members.get(i).feature())) {
          return false;
        }
      }
      return true;
    }

    @SuppressWarnings("ReferenceEquality") // A feature that is edited is a new one.
    private static boolean holds(List<Feature> features, Feature wanted) {
      for (Feature feature : features) {
        if (feature == wanted) {
          return true;
        }
      }
      return false;
    }
  }

  /**
   * A place at which a site came or went. Stamps rise and never repeat, so one that is not on a
   * revision's trail, such as that of a later revision, is never taken for one that is.
   *
   * @param length the number of steps from here back to the trail's start, whose place counts for
   *     nothing
   */
  private record Step(long stamp, Position place, int length, @Nullable Step previous) {}

  private final Space space;
  private final AtomicLong stamps;
  private final ScopeMemory memory;
  private final Step latest;

  VoronoiCache(Space space, ScopeMemory memory) {
    this(space, new AtomicLong(), memory, start(0));
  }

  private VoronoiCache(Space space, AtomicLong stamps, ScopeMemory memory, Step latest) {
    this.space = space;
    this.stamps = stamps;
    this.memory = memory;
    this.latest = latest;
  }

  /**
   * The members' region at this revision, or null if it has to be worked out. All but the first of
   * its features may be in another order.
   */
  @Nullable ScopedAnswer find(List<Site> members) {
    Remembered region = members.get(0).remembered;
    while (region != null && !region.isFor(members)) {
      region = region.older;
    }
    ScopedAnswer answer = region == null ? null : region.slot.use();
    if (region == null || answer == null) {
      return null;
    }
    long checkedAt = region.checkedAt;
    if (checkedAt != latest.stamp()) {
      Step step = latest;
      while (step != null && step.stamp() > checkedAt && !mayAlter(step.place(), answer)) {
        step = step.previous();
      }
      if (step == null || step.stamp() != checkedAt) {
        return null;
      }
      region.checkedAt = latest.stamp();
    }

    return answer;
  }

  void remember(List<Site> members, ScopedAnswer region) {
    Site site = members.get(0);
    synchronized (site) {
      Remembered newest = new Remembered(memory.keep(region), latest.stamp(), site.remembered);
      site.remembered = newest;
      int count = 1;
      for (Remembered kept = newest, next = kept.older; next != null; next = kept.older) {
        if (count == MAX_REGIONS_PER_SITE || next.slot.peek() == null || next.isFor(members)) {
          memory.forget(next.slot);
          kept.older = next.older;
        } else {
          kept = next;
          count++;
        }
      }
    }
  }

  void forget(Site site) {
    synchronized (site) {
      for (Remembered region = site.remembered; region != null; region = region.older) {
        memory.forget(region.slot);
      }
      site.remembered = null;
    }
  }

  VoronoiCache after(List<Feature> removed, List<Feature> added) {
    if (removed.size() + added.size() > MAX_PLACES) {
      return new VoronoiCache(space, stamps, memory, start(stamps.incrementAndGet()));
    }
    Step step = latest.length() > 2 * MAX_PLACES ? shortened(latest) : latest;
    for (Position place :
        Stream.concat(removed.stream(), added.stream())
            .map(Feature::position)
            .distinct()
            .toList()) {
      step = new Step(stamps.incrementAndGet(), place, step.length() + 1, step);
    }
    return new VoronoiCache(space, stamps, memory, step);
  }

  private boolean mayAlter(Position place, ScopedAnswer region) {
    return region.reach().contains(place)
        && NearestAnswers.mayBeAlteredBy(space, region, Box.at(place));
  }

  private static Step shortened(Step last) {
    List<Step> kept =
        Stream.iterate(last, step -> requireNonNull(step.previous())).limit(MAX_PLACES).toList();
    Step step = start(kept.get(MAX_PLACES - 1).stamp());
    for (int i = MAX_PLACES - 2; i >= 0; i--) {
      step = new Step(kept.get(i).stamp(), kept.get(i).place(), step.length() + 1, step);
    }
    return step;
  }

  private static Step start(long stamp) {
    return new Step(stamp, new Position(0, 0), 0, null);
  }
}
